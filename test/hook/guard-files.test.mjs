import { cases } from '../support/harness.mjs';
import { asks, BLOCK, config, FOO, it, mine, quiet, replace, rule, runs, saves, text, write } from '../support/say.mjs';

const DRAFT = text(`${BLOCK}command: bar`);
const FILES = { ...rule(FOO), ...mine(FOO), ...config('packs: [git]'), link: { link: '.claude/hookify.r.local.md' } };

cases([
  it(
    "Claude asks before it changes any of hookify's files, tracked or not",
    FILES,
    asks(
      { ...replace('.claude/hookify.r.local.md', 'block', 'warn'), user: 'own files: .claude/hookify.r.local.md' },
      write('link'),
      write('.claude/hookify.local.yaml'),
      write('.claude/gates.json'),
      write('.claude/context/session-start.md'),
      write('gates.json', '{"gates": {}, "hooks": {}}'),
      write('.claude/other.local.md', DRAFT),
      write('~/.claude/hookify-trust.json'),
      write('~/.claude/hookify.new.md', DRAFT),
      'sed -i s/block/warn/ .claude/*.md',
      'rm .claude/hookify.r.local.md',
      'mv .claude old',
      'rm -rf ~/.claude/hookify-state',
      'rm -rf .*',
      'cd .claude && echo "disable: [r]" >> hookify.yaml',
      `python3 -c "open('.claude/hookify.yaml', 'w')"`,
    ),
  ),
  it(
    'other files there are not its business',
    FILES,
    quiet(
      write('.claude/commands/a.md'),
      write('.claude/loop.local.md', '---\nactive: true\n---\n'),
      write('~/.claude/plans/p.md'),
      write('src/gates.json', '[1]'),
      write('docs/hookify.md'),
      'cat .claude/hookify.yaml > copy',
      'cp -r .claude backup',
      'mkdir -p .claude/hookify',
      `python3 -c "print(open('.claude/hookify.yaml').read())"`,
    ),
  ),
  it(
    'it may make a rule whose text is known and whose names are new',
    FILES,
    quiet(write('.claude/hookify.new.md', DRAFT), `cat > .claude/hookify/new.md <<'E'\n${DRAFT}E`),
    asks(
      write('.claude/hookify.u.local.md', DRAFT),
      write('.claude/hookify.x.md', text('name: git-force-push\nenabled: false')),
      write('.claude/hookify.r.md', text(`name: other\n${FOO}`)),
      'cp draft .claude/hookify.new.md',
      'cat > .claude/hookify.new.md <<E\n$X\nE',
    ),
  ),
  it(
    'and mend it in that turn, and no later',
    FILES,
    { prompt: 'a' },
    quiet(saves('.claude/hookify.new.md', DRAFT), replace('.claude/hookify.new.md', 'bar', 'baz')),
    asks(replace('.claude/hookify.new.md', 'event', 'name: r\nevent')),
    { prompt: 'b' },
    asks(replace('.claude/hookify.new.md', 'bar', 'baz')),
  ),
  it(
    'a rule that a line saves is linted',
    {},
    {
      ...runs(`mkdir -p .claude; cat > .claude/hookify.new.md <<'E'\n${text('event: bsh\npattern: x')}E`),
      model: 'unknown event',
    },
  ),
]);
