// Checks the server against the hook. Both are `handle`, so both run in this process.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { handle } from '../../src/hook/handle.ts';
import { examplePayloads } from '../../src/prove/example-payloads.ts';
import { compileRule } from '../../src/rules/read/compile-rule.ts';
import { readExamples } from '../../src/rules/read/read-examples.ts';
import { sealNode } from '../../src/server/seal.ts';
import { attempt } from '../../src/util/errors.ts';
import { doesNothing } from '../../src/util/in-server.ts';
import { forgetChanged } from '../../src/util/while-unchanged.ts';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { compiled } from '../support/engine.mjs';
import { sandbox } from '../support/harness.mjs';
import { line } from '../support/properties/changes.mjs';
import { SEED } from '../support/properties/kit.mjs';
import { RECIPES } from '../support/recipes.mjs';
import { config, rule } from '../support/say.mjs';

const PACKS = fs.readdirSync(`${PLUGIN_ROOT}/packs`);
const textsOf = (pack) =>
  fs
    .readdirSync(`${PLUGIN_ROOT}/packs/${pack}`)
    .filter((name) => name !== 'README.md')
    .map((name) => fs.readFileSync(`${PLUGIN_ROOT}/packs/${pack}/${name}`, 'utf8'));
// As the project's own they are not trusted, so none runs its check.
const RECIPE_FILES = Object.fromEntries(
  Object.entries(RECIPES).map(([name, text]) => [`.claude/hookify.${name}.md`, text]),
);

sealNode();
afterEach(() => vi.unstubAllEnvs());

/** The size of each state file, but for the completed calls and the hook's own bookkeeping. */
function traces(box) {
  const dir = box.path('~/.claude/hookify-state');
  const names = fs.existsSync(dir) ? fs.readdirSync(dir, { recursive: true }) : [];
  return names
    .map((name) => [name, fs.statSync(`${dir}/${name}`)])
    .filter(([name, stats]) => stats.isFile() && !name.endsWith('.calls.jsonl'))
    .map(([name, { size }]) => `${name} ${size}`);
}

/** Plays each call before and after its tool, and counts how often the server spared the hook. */
async function sparedOf(box, calls) {
  for (const [name, value] of Object.entries({
    HOME: box.home,
    CLAUDE_CONFIG_DIR: '',
    CLAUDE_PROJECT_DIR: box.project,
  }))
    vi.stubEnv(name, value);
  const common = { session_id: 's', cwd: box.project, transcript_path: box.transcript };
  let spared = 0;
  for (const [i, call] of calls.entries()) {
    for (const hook_event_name of ['PreToolUse', 'PostToolUse']) {
      const text = JSON.stringify({ ...call, ...common, tool_use_id: `t${i}`, hook_event_name });
      const before = traces(box);
      forgetChanged();
      const isSpared = await doesNothing(() => handle(text), 10_000);
      expect(traces(box), text).toEqual(before);
      const answer = await handle(text);
      if (isSpared) expect([answer, traces(box)], text).toEqual([undefined, before]);
      spared += Number(isSpared);
    }
  }
  return spared / calls.length / 2;
}

test.each([
  ...PACKS.filter((pack) => pack !== 'devcontainer').map((pack) => [pack, config(`packs: [${pack}]`), textsOf(pack)]),
  ['recipes', RECIPE_FILES, Object.values(RECIPES)],
])('on the examples of %s, the server says "nothing" only where the hook does nothing', async (_, files, texts) => {
  const box = sandbox(files);
  const calls = texts.flatMap((text) => {
    const each = { ...compiled(text), root: box.project };
    const { examples } = readExamples(compileRule({ kind: 'rule', name: 'r' }, text).read.keys);
    return examples.flatMap(({ given }) => examplePayloads(each, given)).filter((payload) => payload.tool_name);
  });
  const share = await sparedOf(box, calls);
  expect([share > 0.2, share < 1]).toEqual([true, true]);
});

test('so it is on generated calls, with rules that count, watch and remember', async () => {
  const box = sandbox({
    ...config('packs: [quality, secrets]'),
    ...rule('event: bash\ncommand: grep\nevery: 3', 'MSG', 'a'),
    ...rule('event: bash\ncommand: ls\nonce: session', 'MSG', 'b'),
    ...rule('event: file\nadds: new\npaths: dir/**', 'MSG', 'c'),
    ...rule('event: file\nwhen: after\nremoves: old', 'MSG', 'd'),
    'a.txt': 'old',
    'dir/e.txt': 'old',
  });
  const file_path = fc
    .constantFrom('a.txt', 'dir/e.txt', '.env', 'a.ts', '.claude/hookify.n.md')
    .map((name) => box.path(name));
  const calling = (name, input) => fc.record({ tool_name: fc.constant(name), tool_input: fc.record(input) });
  const call = fc.oneof(
    calling('Bash', { command: fc.oneof(line, fc.constantFrom('make', 'git commit', 'npm test', 'hookify trust')) }),
    calling('Write', { file_path, content: fc.constantFrom('new', 'old', 'debugger;') }),
    calling('Read', { file_path }),
  );
  const share = await sparedOf(box, fc.sample(call, { seed: SEED, numRuns: 150 }));
  expect([share > 0.1, share < 0.9]).toEqual([true, true]);
});

test.each([
  ['writes a file', (file) => fs.writeFileSync(file, '')],
  ['opens one to write', (file) => fs.openSync(file, 'a')],
  ['makes a folder', (file) => fs.mkdirSync(file)],
  ['writes with a promise', (file) => fs.promises.writeFile(file, '')],
  ['starts a program', (file) => spawnSync(process.execPath, ['-e', 'fs.mkdirSync(process.argv[1])', file])],
])('code that %s cannot do so in the server, even if it hides the error', async (_, act) => {
  const file = sandbox().path('trace');
  expect(await doesNothing(async () => void attempt(() => act(file)), 10_000)).toBe(false);
  expect(fs.existsSync(file)).toBe(false);
  await act(file);
  expect(fs.existsSync(file)).toBe(true);
});
