import { expect, test } from 'vitest';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { cases, hookify, sandbox } from '../support/harness.mjs';
import { config, it, json, quiet, start } from '../support/say.mjs';

const CONTAINER = config(
  'image: example/dev:1\nresources:\n  requests: {cpu: 1500m, memory: 4G}\n  limits: {cpu: 2500m, memory: 8Gi}',
);
const refuses = (yaml, prints) => [{ put: config(yaml) }, { cli: ['devcontainer'], exit: 1, prints }];

test('the Dev Container CLI reads what is written', async () => {
  const box = sandbox({
    ...CONTAINER,
    '.claude/hookify.local.yaml': 'version: 1\nenv: {KEY: sm://team/key, PASS: hunter2}',
    '~/bin/docker': { script: 'true' },
  });
  await hookify(box, ['devcontainer', '--write']);
  const { stdout } = await box.exec(`${PLUGIN_ROOT}/node_modules/.bin/devcontainer`, [
    'read-configuration',
    '--workspace-folder',
    '.',
  ]);
  expect(JSON.parse(stdout).configuration).toMatchObject({
    image: 'example/dev:1',
    hostRequirements: { cpus: 2, memory: '3815mb' },
    runArgs: ['--cpus=2.5', '--memory=8g'],
  });
  expect(box.read('.devcontainer/devcontainer.json')).not.toMatch(/team\/key|hunter2/);
});

cases([
  it(
    'the container carries the mark that the devcontainer pack looks for',
    config('packs: [devcontainer]'),
    { cli: ['devcontainer'], check: (seen) => json(seen).containerEnv.DEVCONTAINER === 'true' },
    { prompt: 'a', is: 'block' },
    quiet({ prompt: 'a', env: { DEVCONTAINER: 'true' } }),
  ),
  it(
    'image and resources need no trust, and a stronger file wins for each amount',
    { ...CONTAINER, '.claude/hookify.local.yaml': 'version: 1\nresources: {limits: {cpu: 4}}' },
    quiet(start()),
    { cli: ['devcontainer'], prints: ['--cpus=4', '--memory=8g'] },
  ),
  it(
    'a container file that is there stays',
    { ...CONTAINER, '.devcontainer.json': '{}' },
    { cli: ['devcontainer', '--write'], exit: 1, prints: '.devcontainer.json exists' },
    { bash: 'hookify devcontainer --write', is: 'ask' },
  ),
  it(
    'a wrong amount is named',
    {},
    refuses('imgae: node', 'Did you mean "image"'),
    { put: config('resources: {cpu: 2}') },
    { cli: ['devcontainer'], prints: '"resources.cpu" is not applied' },
    refuses('resources: {limits: {memory: lots}}', '"lots"'),
    refuses('resources: {limits: {memory: 4GB}}', '"4GB"'),
    refuses('resources: {requests: {cpu: 4}, limits: {cpu: 2}}', 'more than'),
  ),
]);
