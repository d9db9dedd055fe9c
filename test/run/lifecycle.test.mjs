import fs from 'node:fs';
import { expect } from 'vitest';
import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, config, holds, it, notRun, quiet, rule, start, trust } from '../support/say.mjs';

const FAIL = 'echo MSG; exit 1';
const exported = (name, value) => ({
  check: async (_, box) =>
    (await box.exec('/bin/bash', ['-c', `. "$0"; printf %s "$${name}"`, box.envFile])).stdout === value,
});
const aws = (script) => ({ '~/bin/aws': { script } });

cases([
  it(
    "the config's env reaches Claude's shell as text",
    config(`env:\n  ODD: "a 'b' $(touch evil) \\"c\\""`),
    trust,
    { ...start(), ...exported('ODD', `a 'b' $(touch evil) "c"`) },
    notRun('evil'),
  ),
  it("the config's env waits for trust", config('env:\n  NODE_OPTIONS: --require=./x'), {
    ...start(),
    user: 'hookify trust',
    check: (_, box) => !fs.existsSync(box.envFile) || !fs.readFileSync(box.envFile, 'utf8').includes('NODE_OPTIONS'),
  }),
  it("numbers in the config's env stay as they were written", config('env:\n  V: 1.10\n  N: 007'), trust, {
    ...start(),
    check: (_, box) => fs.readFileSync(box.envFile, 'utf8').includes('V=1.10\nexport N=007'),
  }),
  it(
    'setup runs for a new session only',
    { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'echo x >> count' } },
    trust,
    start(),
    start('compact'),
    start('resume'),
    { check: (_, box) => box.read('count') === 'x\n' },
  ),
  it(
    'a changed setup script needs trust again',
    { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'true' } },
    trust,
    { put: { 'up.sh': { script: 'touch ran' } } },
    { ...start(), ...notRun('ran') },
  ),
  it(
    'a failed setup is reported to Claude and the user',
    { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: FAIL } },
    trust,
    {
      ...start(),
      model: 'MSG',
      user: 'up.sh',
    },
  ),
  it(
    'teardown outlives the hook',
    { ...config('hooks:\n  teardown: down.sh'), 'down.sh': { script: 'sleep 2; touch gone' } },
    trust,
    { event: 'SessionEnd', fields: { reason: 'other' }, ...notRun('gone') },
    {
      check: (_, box) =>
        expect
          .poll(() => box.read('gone'), { timeout: 20_000 })
          .toBe('')
          .then(() => true),
    },
  ),
  it(
    'a script outside the repository, or not executable, is reported',
    {
      ...config('hooks:\n  setup: ../up.sh\n  teardown: down.sh'),
      '../up.sh': { script: 'true' },
      'down.sh': 'true',
    },
    { ...start(), user: ['hookify.yaml:3', 'outside', 'hookify.yaml:4', 'chmod +x'] },
  ),
  it(
    'a setup that leaves a daemon behind does not hang the start',
    { ...config('hooks:\n  setup: up.sh'), 'up.sh': { script: 'sleep 60 & echo $! > pid' } },
    trust,
    quiet(start()),
    { sh: 'kill $(cat pid)' },
  ),
  it(
    'after a teardown, a resume waits for it and runs setup again, once',
    {
      ...config('hooks:\n  setup: up.sh\n  teardown: down.sh'),
      'up.sh': { script: 'echo up >> log' },
      'down.sh': { script: 'sleep 1; echo down >> log' },
    },
    trust,
    start(),
    { event: 'SessionEnd', fields: { reason: 'other' } },
    ['clear', 'resume', 'resume'].map((source) => start(source)),
    holds('log', 'up\ndown\nup\n'),
  ),
  it(
    'one key of a JSON secret is picked, and the other values stay hidden',
    {
      ...config('env:\n  KEY: sm://db#b'),
      ...aws(`echo '{"a": {"deep": "first"}, "b": "second"}'`),
      ...rule(`${BLOCK}run: echo "\${#KEY}: first $KEY"; false`),
    },
    trust,
    blocks({ bash: 'ls', model: '6: [redacted] [redacted]' }),
  ),
  it(
    'a secret that cannot be read is named',
    { ...config('env:\n  KEY: sm://team/key'), '~/bin/aws': { script: 'echo AccessDenied >&2; exit 254' } },
    trust,
    { ...start(), user: 'team/key' },
  ),
  it(
    'a secret reaches a check, and no message, log or cache',
    {
      ...config('env:\n  KEY: sm://arn:aws:secretsmanager:eu-west-1:1:secret:k'),
      ...aws('echo "$@" > ~/args; echo "s3cr$((1+2))t"'),
      ...rule(`${BLOCK}run: echo "got $KEY"; false`),
    },
    trust,
    blocks({
      bash: 'ls',
      model: 'got [redacted]',
      ...holds(
        '~/args',
        'secretsmanager get-secret-value --secret-id arn:aws:secretsmanager:eu-west-1:1:secret:k --query SecretString --output text --region eu-west-1\n',
      ),
    }),
    { ...start(), check: (_, box) => fs.readFileSync(box.envFile, 'utf8').includes('export KEY=s3cr3t') },
    { sh: '! grep -rq s3cr3t ~/.claude' },
  ),
  it(
    "a secret's name cannot make aws read a file",
    { ...config('env:\n  KEY: sm://file:///etc/hostname'), ...aws('touch ~/ran') },
    trust,
    { ...start(), user: 'not a name or an ARN', ...holds('~/ran', undefined) },
  ),
]);
