import { cases } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { blocks, FOO, firstCommit, holds, it, mine, passes, quiet, rule, text, warns } from '../support/say.mjs';

cases([
  it('rules are found from a subfolder', { ...rule(FOO), 'a/b/x': 'x' }, blocks({ bash: 'foo', cwd: 'a/b' })),
  it(
    "rules are found when Claude Code was started below the repository's root",
    { ...rule(FOO), 'web/x': 'x' },
    firstCommit,
    blocks({ bash: 'foo', cwd: 'web', projectDir: 'web' }),
  ),
  it(
    'a nested .claude counts inside its own folder only',
    { 'web/.claude/hookify.r.local.md': text(FOO) },
    firstCommit,
    blocks({ bash: 'foo', cwd: 'web' }),
    passes('foo'),
  ),
  it(
    'local rules follow into a worktree',
    rule(FOO),
    firstCommit,
    { sh: 'git worktree add -q ../tree -b t' },
    blocks({ bash: 'foo', cwd: '../tree', projectDir: '../tree' }),
  ),
  ...[
    '.claude/hookify.r.md',
    '.claude/r.local.md',
    '.claude/hookify/git/r.md',
    '~/.claude/hookify.r.local.md',
    '~/.claude/hookify.r.global.md',
  ].map((file) => it(`${file} is loaded as a rule`, { [file]: text(FOO) }, blocks('foo'))),
  it("another plugin's .local.md is left alone", { '.claude/loop.local.md': text('iteration: 3') }, quiet('foo')),
  it(
    'a local rule replaces the team rule of its name',
    { '.claude/hookify.r.md': text(FOO), ...rule(`${FOO}\nenabled: false`) },
    passes('foo'),
  ),
  it(
    'a rule is loaded once when the home folder is the project',
    { '~/.git/HEAD': '', '~/.claude/hookify.r.local.md': text('event: bash\npattern: foo') },
    warns({ bash: 'foo', cwd: '~/', projectDir: '~/' }),
  ),
  it('rules hold after cd out of the project', rule(FOO), blocks({ bash: 'foo', cwd: '~/' })),
  it(
    'a .claude above the repository does not count',
    // A home folder that is kept in git ends the search for a repository, and is not the project of what is below it.
    { '~/.git/HEAD': '', '~/work/.claude/hookify.r.md': text(FOO), '~/work/app/x': '' },
    blocks({ bash: 'foo', cwd: '~/work/app', projectDir: '~/work/app' }),
    { sh: 'git init -q ~/work/app' },
    passes({ bash: 'foo', cwd: '~/work/app', projectDir: '~/work/app' }),
  ),
  it(
    'a linked rule is loaded once',
    { ...mine('event: bash\nrun: echo x >> ran'), '.claude/hookify.v.md': { link: '~/.claude/hookify.u.md' } },
    quiet({ bash: 'ls', ...holds('ran', 'x\n') }),
  ),
  it(
    'a context file may not link out of the repository',
    { '~/secret': 'MSG', '.claude/context/prompt-submit.md': { link: '~/secret' } },
    passes({ prompt: 'a', user: 'leads out of the repository' }),
  ),
  it(
    "a folder, pipe, dead link or empty file under a rule's name spares the other rules",
    {
      ...rule(FOO),
      '.claude/hookify.dir.local.md/x': 'x',
      '.claude/hookify.gone.local.md': { link: 'nowhere' },
      '.claude/hookify.empty.local.md': '',
      '.claude/hookify/loop': { link: '.claude/hookify' },
    },
    { sh: 'mkfifo .claude/hookify.pipe.local.md' },
    blocks('foo'),
  ),
  it(
    'a huge rule file is refused by name',
    { ...rule(FOO), ...rule(FOO, 'x'.repeat(300_000), 'huge') },
    blocks({ bash: 'foo', user: 'hookify.huge.local.md' }),
  ),
  it(
    "the user's rules are read from CLAUDE_CONFIG_DIR",
    { '~/elsewhere/hookify.u.md': text('event: bash\npattern: foo') },
    {
      check: async (_, box) =>
        (await perform(box, { bash: 'foo', env: { CLAUDE_CONFIG_DIR: box.path('~/elsewhere') } })).model.includes(
          'MSG',
        ),
    },
  ),
]);
