// The real Claude Code from npm, against a scripted Messages API on loopback. The caller's environment is never passed on.
import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PLUGIN_ROOT = fileURLToPath(new URL('../..', import.meta.url)).replace(/[/\\]$/, '');
export const CLAUDE = join(PLUGIN_ROOT, 'node_modules/@anthropic-ai/claude-code/bin/claude.exe');
const CANNED = {
  main: 'Done.',
  subagent: 'Subagent done.',
  compact: '<summary>Scripted summary.</summary>',
  side: '{"ok":true}',
};

/**
 * One `claude -p` session. A turn is one reply of the model: `{tool, input}`, `{text}`, or an array of those. When the
 * script runs out the model says "Done.". `prompt` may be an array: each is sent after the result of the one before.
 */
export function session({
  home,
  cwd,
  prompt = 'Go.',
  turns = [],
  subagentTurns = [],
  sideTurns = [],
  plugins = [PLUGIN_ROOT],
  args = [],
  env,
}) {
  const flags = [
    '-p',
    '--input-format',
    'stream-json',
    '--output-format',
    'stream-json',
    '--include-hook-events',
    '--verbose',
  ];
  return withApi({ main: [...turns], subagent: [...subagentTurns], side: [...sideTurns] }, async (api, requests) => {
    const child = start([...flags, ...plugins.flatMap((dir) => ['--plugin-dir', dir]), ...args], {
      home,
      cwd,
      api,
      env,
    });
    return { requests, ...(await converse(child, [prompt].flat())) };
  });
}

/** A subcommand such as `plugin validate`. */
export function claude(args, { home, cwd = home }) {
  return withApi({}, (api) => {
    const child = start(args, { home, cwd, api });
    let output = '';
    child.stdin.end();
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    return new Promise((resolve, reject) => child.on('error', reject).on('close', (exit) => resolve({ exit, output })));
  });
}

/** All the text in a request's messages: what the model was shown. */
export function shown({ body }) {
  const texts = (value) => (typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(texts));
  return texts(body.messages).join('\n');
}

function start(args, { cwd, ...rest }) {
  return spawn(CLAUDE, args, { cwd, timeout: 90_000, killSignal: 'SIGKILL', env: environmentFor(rest) });
}

export function environmentFor({ home, api, env }) {
  const [config, temp] = [join(home, '.claude'), join(home, 'tmp')];
  for (const dir of [config, temp]) mkdirSync(dir, { recursive: true });
  return {
    PATH: [dirname(process.execPath), '/usr/bin', '/bin'].join(delimiter),
    SHELL: '/bin/bash',
    HOME: home,
    TMPDIR: temp,
    CLAUDE_CODE_TMPDIR: temp,
    CLAUDE_CONFIG_DIR: config,
    ANTHROPIC_API_KEY: 'sk-ant-made-up',
    ANTHROPIC_BASE_URL: api,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    DISABLE_AUTOUPDATER: '1',
    // Anything meant for another host ends at the scripted server, which drops it.
    HTTPS_PROXY: api,
    HTTP_PROXY: api,
    NO_PROXY: '127.0.0.1',
    ...env,
  };
}

export async function withApi(scripts, use) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    if (request.method !== 'POST' || !request.url.startsWith('/v1/messages')) return sendJson(response, 404, {});
    if (request.url.includes('count_tokens')) return sendJson(response, 200, { input_tokens: 100 });
    const body = JSON.parse(Buffer.concat(chunks).toString());
    const kind = classify(request, body);
    const key = request.headers['x-api-key'] ?? request.headers.authorization;
    requests.push({ kind, at: performance.now(), key, body });
    const turn = scripts[kind]?.shift() ?? { text: CANNED[kind] };
    reply(response, turn, { body, id: `${Date.now()}_${requests.length}` });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    return await use(`http://127.0.0.1:${server.address().port}`, requests);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

function classify(request, body) {
  const lastUser = JSON.stringify(body.messages.findLast(({ role }) => role === 'user'));
  if (lastUser.includes('create a detailed summary of')) return 'compact';
  if (request.headers['x-claude-code-agent-id']) return 'subagent';
  return body.tools?.length ? 'main' : 'side';
}

function converse(child, prompts) {
  const stream = [];
  let pending = '';
  let stderr = '';
  const next = () => {
    if (prompts.length === 0) return child.stdin.end();
    child.stdin.write(`${JSON.stringify({ type: 'user', message: { role: 'user', content: prompts.shift() } })}\n`);
  };
  child.stdin.on('error', () => {}); // An early exit shows in `exit` and `stderr`.
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  child.stdout.setEncoding('utf8').on('data', (text) => {
    const lines = (pending + text).split('\n');
    pending = lines.pop();
    for (const line of lines.filter((each) => each.startsWith('{'))) {
      stream.push(JSON.parse(line));
      if (stream.at(-1).type === 'result') next();
    }
  });
  next();
  return new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (exit) => resolve({ stream, exit, stderr })),
  );
}

function sendJson(response, status, value) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value));
}

function reply(response, turn, { body, id }) {
  const content = [turn]
    .flat()
    .map(({ tool, input = {}, text }, i) =>
      tool ? { type: 'tool_use', id: `toolu_${id}_${i}`, name: tool, input } : { type: 'text', text },
    );
  const stop_reason = content.some(({ type }) => type === 'tool_use') ? 'tool_use' : 'end_turn';
  const usage = { input_tokens: 100, output_tokens: 10 };
  const message = {
    id: `msg_${id}`,
    type: 'message',
    role: 'assistant',
    model: body.model,
    stop_sequence: null,
    usage,
  };
  if (!body.stream) return sendJson(response, 200, { ...message, content, stop_reason });

  response.writeHead(200, { 'content-type': 'text/event-stream' });
  const send = (type, data) => response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
  send('message_start', { message: { ...message, content: [], stop_reason: null } });
  for (const [index, block] of content.entries()) {
    const [empty, delta] =
      block.type === 'text'
        ? [{ text: '' }, { type: 'text_delta', text: block.text }]
        : [{ input: {} }, { type: 'input_json_delta', partial_json: JSON.stringify(block.input) }];
    send('content_block_start', { index, content_block: { ...block, ...empty } });
    send('content_block_delta', { index, delta });
    send('content_block_stop', { index });
  }
  send('message_delta', { delta: { stop_reason, stop_sequence: null }, usage });
  send('message_stop');
  response.end();
}
