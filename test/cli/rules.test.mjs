import { cases } from '../support/harness.mjs';
import { asks, blocks, config, FOO, gates, holds, it, json, passes, quiet, rule, text } from '../support/say.mjs';

const RULE_FILE = '.claude/hookify.r.local.md';
const ODD_RULE = `\ufeff---\r\n# keep me\r\nevent: bash\r\nenabled: true # note\r\naction: block\r\npattern: [f]oo\r\n---\r\nMSG enabled: true\r\n`;

const MY_PACK = { '~/.claude/hookify.yaml': 'version: 1\npacks: [git]\n' };

cases([
  it("disable says when a pack's rule goes off in every project", MY_PACK, {
    cli: ['disable', 'git-drop-stash'],
    prints: ['every project', '--scope local'],
  }),
  it(
    "disable --scope switches a pack's rule off in that config alone",
    MY_PACK,
    {
      cli: ['disable', 'git-drop-stash', '--scope', 'local'],
      notPrints: 'every project',
      ...holds('~/.claude/hookify.yaml', MY_PACK['~/.claude/hookify.yaml']),
    },
    quiet('git stash clear'),
    { cli: ['enable', 'git-drop-stash', '--scope', 'local'] },
    asks('git stash clear'),
  ),
  it(
    'list shows the rules of every scope from a subfolder',
    { ...rule(FOO), '~/.claude/hookify.u.md': text(`${FOO}\nenabled: false`), 'a/x': 'x' },
    {
      cli: ['list', '--json'],
      cwd: 'a',
      check: (seen) =>
        json(seen)
          .map((r) => `${r.name} ${r.scope} ${r.enabled} ${r.action}`)
          .sort()
          .join() === 'r local true block,u user false block',
    },
  ),
  it(
    'list shows broken and untrusted rules',
    { ...rule('event: bash\npattern: ('), ...rule('event: stop\nrun: x', 'X', 's') },
    {
      cli: ['list', '--json'],
      check: (seen) =>
        json(seen)
          .map(({ status }) => status)
          .join() === 'broken,untrusted',
    },
  ),
  it(
    'disable and enable touch one word',
    { [RULE_FILE]: ODD_RULE },
    { cli: ['disable', 'r'], check: (_, box) => box.read(RULE_FILE) === ODD_RULE.replace('true', 'false') },
    passes('foo'),
    { cli: ['enable', 'r'], check: (_, box) => box.read(RULE_FILE) === ODD_RULE },
    blocks('foo'),
  ),
  it(
    'disable --all switches off a rule that has no enabled key',
    rule(FOO),
    { cli: ['disable', '--all'] },
    passes('foo'),
  ),
  it('a wrong name gets the nearest as a suggestion', rule(FOO, 'MSG', 'no-force-push'), {
    cli: ['disable', 'no-force-psuh'],
    exit: 1,
    prints: 'no-force-push',
  }),
  it(
    'disable with one wrong name changes nothing',
    rule(FOO),
    { cli: ['disable', 'r', 'nope'], exit: 1 },
    blocks('foo'),
  ),
  it(
    "a pack's rule and a context file can be switched too",
    { ...config('packs: [git] # ours'), '.claude/context/bash-pre.md': 'Hello' },
    { cli: ['disable', 'git-drop-stash', 'bash-pre'] },
    quiet('git stash clear'),
    { cli: ['enable', '--all'], ...holds('.claude/context/bash-pre.md', 'Hello') },
    asks('git stash clear'),
  ),
  it(
    'new checks, saves and never overwrites',
    {},
    { cli: ['new', 'r'], stdin: text('event: bash\npattern: ('), exit: 1, check: (_, box) => !box.read(RULE_FILE) },
    { cli: ['new', 'r'], stdin: text(FOO) },
    blocks('foo'),
    { cli: ['new', 'r'], stdin: text('event: bash\npattern: bar'), exit: 1 },
    blocks('foo'),
    { cli: ['remove', 'r', '--yes'] },
    passes('foo'),
  ),
  it('new refuses a name that is a path', {}, { cli: ['new', '../../x'], stdin: text(FOO), exit: 2 }),
  it(
    'new refuses a rule whose examples fail, and saves the bytes as given',
    {},
    { cli: ['new', 'a'], stdin: text(`${FOO}\nexamples:\n  passes: [food]`), exit: 1 },
    {
      cli: ['new', 'a', '--scope', 'user'],
      stdin: text(FOO, `it's "$(x)"`),
      ...holds('~/.claude/hookify.a.md', text(FOO, `it's "$(x)"`)),
    },
  ),
  it(
    'remove needs --yes without a terminal',
    rule(FOO),
    { cli: ['remove', 'r'], exit: 2, prints: '--yes' },
    blocks('foo'),
  ),
]);

cases([
  it(
    '--scope names the config that switches a gate off',
    gates({ g: { command: 'false' } }, { Stop: { gates: ['g'] } }),
    { cli: ['disable', 'g', '--scope', 'local'], prints: ['g is off', 'hookify.local.yaml'] },
  ),
  it(
    'enable says which config still switches a rule off',
    { '~/.claude/hookify.yaml': 'version: 1\npacks: [git]\ndisable: [git-clean]\n' },
    { cli: ['enable', 'git-clean', '--scope', 'local'], exit: 1, prints: 'hookify.yaml still switches it off' },
  ),
]);
