import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/run-cli.ts';
import { SUBCOMMANDS } from '../../src/guard/subcommands.ts';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { cases, sandbox } from '../support/harness.mjs';
import { asks, blocks, config, FOO, holds, it, ours, passes, quiet, rule, SED_I, text } from '../support/say.mjs';

const LONG = 'a-rule-with-a-name-that-is-far-longer-than-most-people-would-give';
/** The subcommands of subcommands that only read. */
const READING = ['config get', 'hooks list', 'hooks export', 'permissions list'];
const has = (program) => spawnSync(program, ['-c', 'true']).status === 0;

cases([
  it(
    'packs are added and removed',
    {},
    { cli: ['packs', 'add', 'git', 'infra'] },
    { bash: 'git push -f', is: 'block' },
    { cli: ['packs', 'remove', 'git'] },
    quiet('git push -f'),
    { cli: ['packs', 'add', 'gti'], exit: 1, prints: '"git"' },
  ),
  it(
    'a pack of your own config is removed only on request',
    { '~/.claude/hookify.yaml': 'version: 1\npacks: [git]\n' },
    { cli: ['packs', 'remove', 'git'], exit: 1, prints: '--scope user' },
    { cli: ['packs', 'remove', 'git', '--scope', 'user'] },
  ),
  it(
    'show prints the file as it is, and a rule of a pack that is off',
    rule(FOO, 'a\tb'),
    { cli: ['show', 'r'], check: ({ stdout }) => stdout === text(FOO, 'a\tb') },
    { cli: ['show', 'git-force-push'], prints: ['git push', 'pack, off'] },
  ),
  it(
    'edit opens the editor, and tests the result',
    rule(`${FOO}\nexamples:\n  fires: [foo]`),
    { cli: ['edit', 'r'], exit: 2, prints: '--replace' },
    { cli: ['edit', 'r'], env: { EDITOR: `${SED_I} s/pattern:.foo/pattern:\\ bar/` }, exit: 1, prints: 'should fire' },
    blocks('bar'),
    passes('foo'),
  ),
  it(
    'ordinary guesses work, or point the way',
    rule(FOO),
    { cli: ['ls'], prints: 'NAME' },
    { cli: ['logs'] },
    { cli: ['status'], prints: 'in force' },
    { cli: ['init'], exit: 2, prints: '--from' },
    { cli: ['enable', 'git'], exit: 1, prints: 'hookify packs add git' },
    { cli: ['rm', 'r', '-y'] },
    holds('.claude/hookify.r.local.md', undefined),
  ),
  it(
    'the help has groups and examples, and docs has the manual',
    {},
    { cli: ['--help'], prints: ['Rules:', 'Proof:', 'Examples:'], notPrints: 'Commands:' },
    { cli: ['docs'], prints: 'recipes' },
    { cli: ['docs', 'recipes'], prints: 'name: use-pnpm' },
    { cli: ['docs', '../README'], exit: 1 },
  ),
  it(
    'no table cuts a name',
    rule(FOO, 'MSG', LONG),
    blocks('foo'),
    ...[['list'], ['log'], ['stats'], ['explain', 'foo']].map((cli) => ({
      cli,
      env: { COLUMNS: '80' },
      prints: `${LONG} `,
    })),
  ),
  it(
    'explain shows what fired, and the rest on request',
    config('packs: [git]'),
    { cli: ['explain', 'git push -f'], prints: ['git-force-push', '--all'], notPrints: 'git-clean' },
    { cli: ['explain', '--all', 'ls'], prints: 'git-clean' },
  ),
  it(
    'a shared plugin can leave personal rules out, and be updated',
    { ...rule(FOO, 'PERSONAL'), ...ours(FOO), ...ours(FOO, '.', 'old') },
    { cli: ['plugin', 'new', '../team', '--with-rules', '--scope', 'project', '--hook', 'Stop'] },
    { sh: 'test -f ../team/rules/hookify/r.md && ! grep -rq PERSONAL ../team/rules' },
    { put: { '.claude/hookify.old.md': null, ...ours(FOO, '.', 'new'), '../team/README.md': 'ours' } },
    {
      cli: ['plugin', 'new', '../team', '--with-rules', '--scope', 'project', '--update'],
      prints: ['Removed rules/hookify/old.md', '0.1.1'],
    },
    {
      sh: 'cd ../team; test "$(echo rules/hookify/*)" = "rules/hookify/new.md rules/hookify/r.md" && grep -q hooks/hook.cjs hooks/hooks.json',
    },
    holds('../team/README.md', 'ours'),
    { cli: ['plugin', 'new', '.', '--with-rules', '--update'], exit: 1, prints: 'nothing was changed' },
  ),
  it(
    'the user is asked about every subcommand that is not known only to read',
    {},
    createProgram().commands.flatMap((command) => {
      const paths = command.commands.map((inner) => `${command.name()} ${inner.name()}`);
      const names = [command.name(), ...command.aliases()];
      const { guarded } = SUBCOMMANDS[command.name()];
      const flags = Array.isArray(guarded) ? ` ${guarded.join(' ')}` : '';
      const lines =
        paths.length > 0
          ? paths.map((path) => [path, !READING.includes(path)])
          : names.map((name) => [name + flags, guarded]);
      return lines.flatMap(([line, isGuarded]) => (isGuarded ? asks : quiet)(`hookify ${line}`));
    }),
  ),
]);

const ASKING = {
  bash: 'eval "$(hookify completion bash)"; COMP_WORDS=(hookify show no); COMP_CWORD=2; _hookify hookify no; echo "${COMPREPLY[@]}"',
  zsh: 'compadd() { print -l ${(M)@:#no*}; }; eval "$(hookify completion zsh)"; words=(hookify show no); CURRENT=3; $_comps[hookify]',
  fish: 'hookify completion fish | source; complete -C "hookify show no"',
};

for (const [shell, script] of Object.entries(ASKING)) {
  test.skipIf(!has(shell))(`${shell} completes a rule's name, and runs nothing of an odd one`, async () => {
    const box = sandbox({ ...rule(FOO, 'M', 'no-npm'), ...rule(`name: no$(touch evil)\n${FOO}`) });
    const { stdout } = await box.exec(shell, ['-c', script], {
      env: { PATH: `${PLUGIN_ROOT}/bin:${box.environment().PATH}` },
    });
    expect([stdout, box.read('evil')]).toEqual(['no-npm\n', undefined]);
  });
}
