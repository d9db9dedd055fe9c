// The ways that people get hookify, each from a copy of this working tree.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { claude, PLUGIN_ROOT } from '../support/claude.mjs';
import { bash, hookify, live, sandbox } from '../support/harness.mjs';
import { config, ours, rule } from '../support/say.mjs';
import { hasTmux, inTerminal } from '../support/terminal.mjs';

const FILES = { ...rule('event: bash\naction: block\ncommand: touch', 'REASON'), ...config('packs: [git]') };

async function sh(box, script, ...args) {
  const result = await box.exec('/bin/sh', ['-ec', script, 'sh', ...args], { cwd: '~/', timeout: 100_000 });
  expect(result).toMatchObject({ exit: 0 });
  return result.stdout;
}

/** A repository with the files that a commit of this working tree would have. */
async function publish(box) {
  const dir = box.path('~/the source');
  const listed = await sh(
    box,
    'git -c safe.directory="*" -C "$1" ls-files -z --cached --others --exclude-standard',
    PLUGIN_ROOT,
  );
  for (const file of listed.split('\0').filter((name) => name && fs.existsSync(path.join(PLUGIN_ROOT, name)))) {
    fs.cpSync(path.join(PLUGIN_ROOT, file), path.join(dir, file));
  }
  await sh(
    box,
    'cd "$1"; git init -q; git add -A; git -c user.name=t -c user.email=t@example.com commit -qm copy',
    dir,
  );
  return dir;
}

/** Serves a repository on loopback through `git http-backend`. */
async function serve(dir) {
  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: dir,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: url.pathname.replace('/hookify.git', '/.git'),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'] ?? '',
    };
    const backend = spawn('git', ['http-backend'], { env });
    request.pipe(backend.stdin.on('error', () => {}));
    backend.stdout.toArray().then((chunks) => {
      const reply = Buffer.concat(chunks);
      const end = reply.indexOf('\r\n\r\n');
      const headers = reply.subarray(0, end).toString().split('\r\n');
      response.writeHead(200, Object.fromEntries(headers.map((line) => line.split(': ')))).end(reply.subarray(end + 4));
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/hookify.git`;
}

async function expectEnforced(box, plugins) {
  const { main } = await live(box, { plugins, prompt: '/hookify:list', allow: ['Bash'], turns: [bash('touch ran')] });
  expect(main[0]).toContain('git-force-push');
  expect(main[1]).toContain('REASON');
  expect(box.read('ran')).toBeUndefined();
}

test('from a git URL, the plugin works and nothing else is downloaded', async () => {
  const box = sandbox(FILES);
  const url = await serve(await publish(box));
  expect(await claude(['plugin', 'marketplace', 'add', url], box)).toMatchObject({ exit: 0 });
  expect(await claude(['plugin', 'install', 'hookify@hookify-ts'], box)).toMatchObject({ exit: 0 });
  await expectEnforced(box, []);
  const installed = fs.readdirSync(box.path('~/.claude/plugins'), { recursive: true });
  expect(installed.filter((file) => file.endsWith('hook.cjs'))).not.toEqual([]);
  expect(installed.filter((file) => /node_modules|package-lock/.test(file))).toEqual([]);
  expect(fs.existsSync(box.path('~/.npm'))).toBe(false);
});

test.skipIf(!hasTmux)('after init, a teammate with a fresh home and a fresh clone is blocked', async () => {
  const lead = sandbox(ours('event: bash\naction: block\ncommand: touch'));
  const url = await serve(await publish(lead));
  expect(await hookify(lead, ['init', '--yes', '--from', url])).toMatchObject({ exit: 0 });
  const names = ['.claude/settings.json', '.claude/hookify.yaml', '.claude/hookify.r.md', '.gitignore'];
  const teammate = sandbox(Object.fromEntries(names.map((name) => [name, lead.read(name)])));
  // Claude Code adds the marketplace in the background, once the folder is trusted.
  await inTerminal(teammate, { plugins: [], turns: [] }, () =>
    expect.poll(() => teammate.read('~/.claude/plugins/known_marketplaces.json'), { timeout: 30_000 }).toContain(url),
  );
  expect(
    await claude(['plugin', 'install', 'hookify@hookify-ts', '--scope', 'project'], {
      home: teammate.home,
      cwd: teammate.project,
    }),
  ).toMatchObject({
    exit: 0,
  });
  const { main } = await live(teammate, { plugins: [], allow: ['Bash'], turns: [bash('touch ran')] });
  expect(main[1]).toContain('MSG');
  expect(teammate.read('ran')).toBeUndefined();
});

test.each([
  [
    'the tarball from npm pack',
    async (box, source) => box.path(`~/${(await sh(box, 'npm pack --offline --silent "$1"', source)).trim()}`),
  ],
  ['a git URL', (_, source) => `git+${decodeURI(pathToFileURL(source))}`],
])('npm installs a working command and plugin folder from %s, under a path with a space', async (_, spec) => {
  const box = sandbox({ ...FILES, '~/my tools/package.json': '{}' });
  await sh(box, 'cd "my tools"; npm install --offline --no-audit --no-fund "$1"', await spec(box, await publish(box)));
  const modules = box.path('~/my tools/node_modules');
  expect(fs.readdirSync(modules).filter((name) => !name.startsWith('.'))).toEqual(['hookify']);
  expect(await box.exec(path.join(modules, '.bin/hookify'), ['test'])).toMatchObject({
    exit: 0,
    stdout: expect.stringContaining('git-force-push'),
  });
  await expectEnforced(box, [path.join(modules, 'hookify')]);
});
