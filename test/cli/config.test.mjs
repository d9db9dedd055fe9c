import { cases } from '../support/harness.mjs';
import { config, holds, it, json } from '../support/say.mjs';

cases([
  it(
    'a config edit leaves numbers as they are written, and config get shows them so',
    config('env:\n  ACCOUNT: 012345678901'),
    {
      cli: ['config', 'add', 'packs', 'git'],
      ...holds('.claude/hookify.yaml', 'version: 1\nenv:\n  ACCOUNT: 012345678901\npacks: [git]\n'),
    },
    { cli: ['config', 'get', 'env.ACCOUNT'], prints: '012345678901' },
  ),
  it(
    'config edits keep comments',
    { '.claude/hookify.yaml': '# ours\nversion: 1\n' },
    {
      cli: ['config', 'add', 'packs', 'git'],
      check: (_, box) => box.read('.claude/hookify.yaml').startsWith('# ours'),
    },
    { bash: 'git reset --hard', is: ['block', 'ask'] },
    {
      cli: ['config', 'set', 'timeout', '9h'],
      exit: 1,
      check: (_, box) => !box.read('.claude/hookify.yaml').includes('9h'),
    },
  ),
  it(
    'config set and add keep values as text, and keep comments',
    { '.claude/hookify.yaml': 'version: 1\ntimeout: 1m # why\nenv:\n' },
    { cli: ['config', 'set', 'timeout', '2m'] },
    { cli: ['config', 'set', 'env.A', 'true'] },
    { cli: ['config', 'add', 'packs', 'git', 'infra'] },
    {
      cli: ['config', 'unset', 'packs', 'git'],
      ...holds('.claude/hookify.yaml', 'version: 1\ntimeout: 2m # why\nenv:\n  A: "true"\npacks: [infra]\n'),
    },
    { cli: ['config', 'add', 'packs', 'git', '--scope', 'user'] },
    { cli: ['config', 'get', 'packs', '--json'], check: (seen) => json(seen).join() === 'git,infra' },
    { cli: ['config', 'init'], exit: 1 },
  ),
]);

cases([
  it('unset refuses a value that is not in the list', config('packs: [git]'), {
    cli: ['config', 'unset', 'packs', 'secrets'],
    exit: 1,
    prints: '"secrets" is not under packs',
  }),
  it(
    'get takes in the config of the package that it is run in',
    { 'app/.claude/hookify.yaml': 'version: 1\npacks: [git]\n' },
    {
      cli: ['config', 'get', 'packs'],
      cwd: 'app',
      prints: 'git',
    },
  ),
]);
