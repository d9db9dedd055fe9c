// The shape of the repository.

import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { EVENTS } from '../../src/hosts/claude/events.ts';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { sandbox } from '../support/harness.mjs';
import { perform, play } from '../support/play.mjs';

/** Each folder may import only from those before it. */
const LAYERS =
  'util engine syntax hosts store rules run settings plugins world prove lint guard overrides hook server cli'.split(
    ' ',
  );
const read = (file) => fs.readFileSync(path.join(PLUGIN_ROOT, file), 'utf8');
const json = (file) => JSON.parse(read(file));
const SOURCES = fs
  .readdirSync(path.join(PLUGIN_ROOT, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));

const LOADED_AT_ONCE = /^(?:import|export) (?!type )(?:[^;']*? from )?'([^']+)';/gm;
/** Those, and type imports, `require` and `import()`. */
const NAMED_ANYHOW = /(?:^import |\bfrom |\b(?:require|import)\()'([^']+)'/gm;

function importsOf(file, kind = NAMED_ANYHOW) {
  return [...read(`src/${file}`).matchAll(kind)].map(([, name]) =>
    name.startsWith('.') ? path.posix.join(path.posix.dirname(file), name) : name,
  );
}

/** All that loading these files loads. */
function closure(files, seen = new Set()) {
  for (const file of files.filter((each) => !seen.has(each))) {
    seen.add(file);
    if (file.endsWith('.ts')) closure(importsOf(file, LOADED_AT_ONCE), seen);
  }
  return [...seen];
}

test('imports run one way between the folders of src/', () => {
  const rank = (file) => LAYERS.indexOf(file.split('/')[0]);
  const inFolders = SOURCES.filter((file) => file.includes('/'));
  expect(inFolders.filter((file) => rank(file) < 0)).toEqual([]);
  const upwards = inFolders.flatMap((file) =>
    importsOf(file)
      .filter((other) => other.endsWith('.ts') && rank(other) > rank(file))
      .map((other) => `${file} -> ${other}`),
  );
  expect(upwards).toEqual([]);
});

test('no file of src/ imports itself by way of others, be it for a type or on demand', () => {
  expect(importsOf('lint/compile-on-demand.ts')).toContain('lint/compile-and-lint.ts');
  const done = new Set();
  const circlesFrom = (file, way) => {
    if (way.includes(file)) return [[...way.slice(way.indexOf(file)), file].join(' -> ')];
    if (done.has(file) || !file.endsWith('.ts')) return [];
    done.add(file);
    return importsOf(file).flatMap((next) => circlesFrom(next, [...way, file]));
  };
  expect(SOURCES.flatMap((file) => circlesFrom(file, []))).toEqual([]);
});

test('no two types of src/ share a name', () => {
  const names = SOURCES.flatMap(
    (file) => read(`src/${file}`).match(/(?<=^(?:export )?(?:interface|type|class) )\w+/gm) ?? [],
  );
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
});

test('the architecture page names the folders of src/, in the order of their imports', () => {
  expect(read('docs/architecture.md').match(/(?<=^\| `)\w+(?=\/` \|)/gm)).toEqual(LAYERS);
});

test('a step with a misspelt key is refused, since it would check nothing', async () => {
  await expect(perform(sandbox(), { bash: 'ls', modle: 'MSG' })).rejects.toThrow('unknown key "modle"');
});

test('the engine loads no Node module, and knows no field of a payload', () => {
  const engine = SOURCES.filter((file) => file.startsWith('engine/'));
  expect(closure(engine).filter((name) => !name.endsWith('.ts'))).toEqual(['unbash']);
  expect(
    engine.filter((file) =>
      /tool_input|tool_response|hook_event_name|transcript_path|process\./.test(read(`src/${file}`)),
    ),
  ).toEqual([]);
});

test('a warm hook loads no library and only the cheap parts of Node', () => {
  expect(
    closure(['hook.ts', 'hook/handle.ts'])
      .filter((name) => !name.endsWith('.ts'))
      .sort(),
  ).toEqual(['node:fs', 'node:path', 'node:vm']);
});

test('the hooks files hold the events of the table, and the first has none that 2.1.126 lacks', () => {
  const [first, second] = ['hooks/hooks.json', ...json('.claude-plugin/plugin.json').hooks].map(
    (file) => json(file).hooks,
  );
  const leftOut = ['WorktreeCreate', 'WorktreeRemove', 'MessageDisplay', 'PostToolBatch', 'FileChanged', 'CwdChanged'];
  expect(Object.keys(second).sort()).toEqual([
    'DirectoryAdded',
    'Interrupt',
    'PostModelSwitch',
    'PreModelSwitch',
    'PreSkillShellCommand',
  ]);
  expect([...Object.keys(first), ...Object.keys(second), ...leftOut].sort()).toEqual(Object.keys(EVENTS).sort());
  expect(Object.keys(EVENTS)).toHaveLength(35);
  for (const [event, groups] of Object.entries({ ...first, ...second })) {
    const statusMessage = /^(?:Subagent)?Stop$/.test(event) ? expect.any(String) : undefined;
    expect(groups).toEqual([
      {
        hooks: [
          {
            type: 'command',
            command: expect.stringMatching(/^node "[^"]+\/dist\/hook\.cjs"$/m),
            timeout: 14_700,
            statusMessage,
          },
        ],
      },
    ]);
  }
});

test('the plugin and the package have one version', () => {
  expect(json('.claude-plugin/plugin.json').version).toBe(json('package.json').version);
});

test("this repository's own rules are sound, cover its AGENTS.md, and hold for its source", async () => {
  const box = sandbox();
  const filter = (file) => !/\.local\.|worktrees/.test(path.relative(PLUGIN_ROOT, file));
  for (const name of ['.claude', 'AGENTS.md', 'package.json', 'src', 'dist/hook.cjs'])
    fs.cpSync(path.join(PLUGIN_ROOT, name), box.path(name), { recursive: true, filter });
  const steps = [
    { sh: 'git add -A' },
    { cli: ['lint', '--strict'], exit: 0 },
    { cli: ['test', '--strict'], exit: 0, prints: 'no-npm-lock-file' },
    { cli: ['coverage', '--json'], check: ({ stdout }) => stdout.includes('"enforced"') && !stdout.includes('"open"') },
    { cli: ['check', '--all', '--strict'], exit: 0 },
    { put: { 'src/engine/wildcard.ts': "import 'node:fs';" } },
    { cli: ['check', '--all'], exit: 1, prints: '[pure-engine]' },
  ];
  expect(await play(box, steps)).toBeUndefined();
});
