// Rules and the instructions that they come from, and what past sessions suggest.
import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, config, it, json, ours, start } from '../support/say.mjs';

const GUIDE =
  '# Guide\n\nSee @docs/a.md\n\n- **Never** run the evals;\n  they cost money.\n  - Use the logger.\n- Be brief.\n\n| Tool | Use |\n|---|---|\n| npm | No |\n\nBuild so:\n\n```sh\n- make\n```\n';
const sourced = (keys, quote, name) => ours(`${keys}\nsource: AGENTS.md\nquote: ${quote}`, '.', name);
const EVALS = {
  'AGENTS.md': GUIDE,
  'docs/a.md': 'Use tabs. @../AGENTS.md\n',
  ...sourced(`${BLOCK}command: evals`, 'Never run the evals; they cost money.', 'evals'),
};
const covers = (key, expected) => ({
  cli: ['coverage', '--json'],
  check: (seen) =>
    json(seen)
      .statements.map((each) => each[key])
      .join() === expected,
});
const sessions = (...steps) => [1, 2, 3].flatMap(() => [{ newSession: true }, { prompt: 'go' }, ...steps]);
const audit = (check) => ({ cli: ['audit', '--json'], check: (seen) => check(json(seen)) });
const cure = (name, failing, fix) =>
  it(
    name,
    {},
    sessions(failing, { bash: 'ls' }, { bash: fix }),
    audit(({ failures }) => failures.length === 1 && failures[0].sessions === 3 && failures[0].fix === fix),
  );

cases([
  it(
    'each statement has its line and its status',
    {
      ...EVALS,
      ...sourced('event: file\nadds: x', 'Use the logger.', 'log'),
      ...config(
        'guidance:\n  - Be brief.\n  - {quote: Build so, held_by: CI}\n  - {quote: Use tabs., held_by: git-force-push}',
      ),
    },
    covers('line', '3,5,7,8,12,14,1'),
    covers('status', 'open,enforced,reminded,guidance,open,elsewhere,open'),
    { cli: ['coverage'], prints: ['7 statements', '█', 'AGENTS.md:12'] },
  ),
  it(
    'a file as people save it has the same statements',
    {
      ...EVALS,
      'AGENTS.md': `\ufeff---\na: b\n---\n<!-- not\nthis -->\n${GUIDE}`.replaceAll('\n', '\r\n'),
      'CLAUDE.md': { link: 'AGENTS.md' },
    },
    covers('line', '8,10,12,13,17,19,1'),
    { bash: 'evals', is: 'block', model: 'AGENTS.md:10' },
    { cli: ['lint', '--strict'] },
  ),
  it(
    'a rule whose sentence is gone is stale, and still holds',
    EVALS,
    { put: { 'AGENTS.md': 'Run the evals.' } },
    { cli: ['lint', '--strict'], exit: 1, prints: 'stale-source' },
    { ...start(), user: 'no longer says' },
    { prompt: 'a', notUser: 'no longer says' },
    blocks('evals'),
  ),
  it(
    'nothing outside the repository, or ignored, is read',
    {
      'CLAUDE.md': 'See @~/a.md, @link.md, @.git/HEAD and @.env',
      '~/a.md': 'PRIVATE',
      'link.md': { link: '~/a.md' },
      '.env': 'PRIVATE',
      '.gitignore': '.env',
      ...ours(`${BLOCK}command: foo\nsource: .env\nquote: PRIVATE`),
    },
    covers('file', 'CLAUDE.md'),
    { bash: 'foo', is: 'block', notModel: '.env:1' },
  ),

  cure(
    'a wrapper that does not know the program',
    { bash: 'rtk bun test', fails: "error: unrecognized subcommand 'bun'" },
    'bun test',
  ),
  cure(
    'a failure behind a pipe',
    { bash: 'cat -A a.txt | head', stdout: 'cat: illegal option -- A' },
    'cat -v a.txt | head',
  ),
  cure('a script with its own cure', { bash: 'npm run lint', fails: 'Found 3 errors.' }, 'npm run lint:fix'),
  it(
    'failing tests and builds are ordinary',
    {},
    sessions(
      { bash: 'npm test', fails: 'Tests  1 failed' },
      { bash: 'npm test -- a' },
      { bash: 'tsc', fails: 'a.ts(1,1): error TS2322' },
      { bash: 'tsc' },
    ),
    audit(({ failures }) => failures.length === 0),
  ),
  it(
    'audit offers packs, and shows what was typed',
    {},
    sessions({ bash: 'git push -f' }),
    { prompt: '<system_instruction>\nNot mine.\n</system_instruction>\nbranch first' },
    { prompt: 'Implement the following plan: x' },
    {
      check: (_, box) =>
        box.record({
          type: 'user',
          message: {
            role: 'user',
            content: [
              { type: 'tool_result', tool_use_id: 'x', content: '' },
              { type: 'text', text: 'use tabs' },
            ],
          },
        }) ?? true,
    },
    audit(
      ({ packs: [pack], messages }) =>
        pack.name === 'git' &&
        pack.hits === 3 &&
        messages
          .map(({ text, sessions }) => text + sessions)
          .sort()
          .join() === 'branch first1,go3,use tabs1',
    ),
    { cli: ['audit', '--limit', '1'], prints: '2 older messages left out' },
    { cli: ['history'], prints: ['User: branch first', 'use tabs'], notPrints: 'plan' },
  ),
]);
