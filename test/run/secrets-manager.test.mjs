// The real aws CLI, against a Secrets Manager on loopback, with made-up keys.
import { spawnSync } from 'node:child_process';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { sandbox } from '../support/harness.mjs';
import { play } from '../support/play.mjs';
import { BLOCK, blocks, config, rule, start, trust } from '../support/say.mjs';

const SECRETS = { db: JSON.stringify({ user: 'admin-17', password: 'pa"ss\\word', port: 5432 }), plain: 'just text' };
const hasAws = !spawnSync('aws', ['--version']).error;

async function withSecrets(variables, files) {
  const asked = [];
  const server = createServer(async (request, response) => {
    const { SecretId: id } = await new Response(request).json();
    asked.push(id);
    const deleted = { __type: 'InvalidRequestException', Message: 'It was marked for deletion.' };
    response
      .writeHead(SECRETS[id] ? 200 : 400)
      .end(JSON.stringify(SECRETS[id] ? { Name: id, SecretString: SECRETS[id] } : deleted));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const env = {
    PATH: process.env.PATH,
    AWS_ENDPOINT_URL: `http://127.0.0.1:${server.address().port}`,
    AWS_ACCESS_KEY_ID: 'made-up',
    AWS_SECRET_ACCESS_KEY: 'made-up',
    AWS_DEFAULT_REGION: 'eu-west-1',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  return { box: sandbox({ ...config(`env: ${JSON.stringify(variables)}`), ...files }), env, asked };
}

test.skipIf(!hasAws)(
  'with aws: a secret is read once for its keys and checks, and no value in it is shown',
  async () => {
    const check = (name) =>
      rule(
        `${BLOCK}when: after\nrun: echo "\${#PASS} long, $PASS, $PORT"; echo "$ALL" | cut -d, -f1,2; false`,
        'MSG',
        name,
      );
    const { box, env, asked } = await withSecrets(
      { ALL: 'sm://db', PASS: 'sm://db#password', PORT: 'sm://db#port' },
      { ...check('a'), ...check('b') },
    );
    const step = { bash: 'ls', env, model: '10 long, [redacted], [redacted]', notModel: ['admin-17', 'ss\\'] };
    expect(await play(box, [trust, ...blocks(step)])).toBeUndefined();
    expect(asked).toEqual(['db']);
  },
);

test.skipIf(!hasAws)(
  'with aws: a missing key, a secret with no keys and one marked for deletion are named',
  async () => {
    const { box, env } = await withSecrets({ A: 'sm://db#pasword', B: 'sm://plain#key', C: 'sm://old' });
    const user = ['Did you mean "password"', 'not a JSON object', 'sm://old', 'restore-secret'];
    expect(await play(box, [trust, { ...start(), env, user, notUser: 'just text' }])).toBeUndefined();
  },
);
