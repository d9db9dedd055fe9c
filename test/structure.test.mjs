// The shape of the repository.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { EVENTS } from '../src/hosts/claude/events.ts';
import { PLUGIN_ROOT } from './support/claude.mjs';
import { hookify, sandbox } from './support/harness.mjs';

/** Each folder may import only from those before it. */
const LAYERS = ['util', 'engine', 'host', 'store', 'rules', 'run', 'settings', 'app', 'cli'];
const read = (file) => fs.readFileSync(path.join(PLUGIN_ROOT, file), 'utf8');
const json = (file) => JSON.parse(read(file));
const SOURCES = fs
  .readdirSync(path.join(PLUGIN_ROOT, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));

function importsOf(file, { types = true } = {}) {
  const found = [...read(`src/${file}`).matchAll(/^import (type )?[^;]*?'([^']+)';/gm)].filter(
    ([, type]) => types || !type,
  );
  return found.map(([, , name]) => (name.startsWith('.') ? path.posix.join(path.posix.dirname(file), name) : name));
}

/** All that loading these files loads. */
function closure(files, seen = new Set()) {
  for (const file of files.filter((each) => !seen.has(each))) {
    seen.add(file);
    if (file.endsWith('.ts')) closure(importsOf(file, { types: false }), seen);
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
    closure(['hook.ts', 'app/handle.ts'])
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
  for (const groups of Object.values({ ...first, ...second })) {
    expect(groups).toEqual([
      { hooks: [{ type: 'command', command: 'node "${CLAUDE_PLUGIN_ROOT}/dist/hook.cjs"', timeout: 14_700 }] },
    ]);
  }
});

test('the plugin and the package have one version', () => {
  expect(json('.claude-plugin/plugin.json').version).toBe(json('package.json').version);
});

test("this repository's own rules lint clean and pass their examples", async () => {
  const box = sandbox();
  fs.cpSync(path.join(PLUGIN_ROOT, '.claude'), box.path('.claude'), {
    recursive: true,
    filter: (file) => !/\.local\.|worktrees/.test(file),
  });
  expect(await hookify(box, ['lint', '--strict'])).toMatchObject({ exit: 0 });
  expect(await hookify(box, ['test'])).toMatchObject({ exit: 0, stdout: expect.stringContaining('no-npm-lock-file') });
});
