import { cases } from '../support/harness.mjs';
import { allow, BLOCK, holds, it, mine, ours, rule, text } from '../support/say.mjs';

const why = (prints, ...args) => ({ cli: ['explain', '--all', ...args], prints });

cases([
  it(
    'explain says how close a command pattern came',
    rule(`${BLOCK}command: prisma migrate reset --force`),
    why('add "runners: true"', 'npx prisma migrate reset --force'),
    why('matches "prisma migrate reset", but not "--force"', 'prisma migrate reset -f'),
    why('matches "prisma", but not "migrate"', 'prisma db push'),
    why('no command matches "prisma migrate reset --force"', 'ls'),
  ),
  it(
    'explain says that a program with a folder is never approved',
    allow('./gradlew test'),
    why('with a folder', './gradlew test'),
  ),
  it(
    'explain can try the moment after a call',
    rule('event: file\nwhen: after\npaths: "*.js"'),
    why('try --after', '--file', 'a.js', '--text', 'x'),
    why('[r] MSG', '--file', 'a.js', '--text', 'x', '--after'),
    why('does not listen', '--file', 'a.js'),
    { cli: ['explain', '--prompt', 'a', '--after'], exit: 2 },
  ),
  it('lint reports a pattern that starts with "!"', rule(`${BLOCK}command: "!A=1 make"`), {
    cli: ['lint'],
    prints: 'starts with "!"',
  }),
  it(
    'lint reads every draft on stdin, and reports a key on text that is empty',
    {},
    {
      cli: ['lint', '-'],
      stdin: text('name: a\nevent: bash\ncommand: a') + text('name: b\nevent: file\npaths: b\nadds_code:'),
      prints: '"adds_code" is empty',
    },
  ),
  it(
    "a team's rule, or your own, is switched off for you in this project alone, and its file stays as it is",
    { ...ours(`${BLOCK}command: a`), ...mine(`${BLOCK}command: b`) },
    { cli: ['disable', 'r', 'u', '--scope', 'local'], exit: 0, prints: 'hookify.local.yaml' },
    { bash: 'a; b', is: 'pass' },
    holds('.claude/hookify.r.md', text(`${BLOCK}command: a`)),
    { cli: ['enable', 'r', 'u'], exit: 0 },
    { bash: 'a', is: 'block' },
    { bash: 'b', is: 'block' },
  ),
  it(
    "switching a team's rule off leaves your own rule of that name on",
    { ...ours(`${BLOCK}command: a`), ...mine(`name: r\n${BLOCK}command: b`) },
    { cli: ['disable', 'r', '--scope', 'local'], exit: 0, prints: 'still on' },
    { bash: 'a', is: 'pass' },
    { bash: 'b', is: 'block' },
  ),
  it('enable says when the file of a rule keeps it off', ours(`${BLOCK}command: a\nenabled: false`), {
    cli: ['enable', 'r', '--scope', 'local'],
    exit: 1,
    prints: 'without --scope',
  }),
]);
