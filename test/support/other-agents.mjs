// The real Codex and Copilot from npm, against a scripted API on loopback. The caller's environment is never passed on.
// A turn is one reply of the model: `{tool, input}` or `{text}`. An input that is a string is a free-form call, as a patch is.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { PLUGIN_ROOT } from './claude.mjs';
import { npmPackage } from './on-demand.mjs';

const PLUGIN_FILES = ['.claude-plugin', '.codex-plugin', 'bin', 'commands', 'dist', 'hooks', 'packs', 'skills'];
const USAGE = { input_tokens: 100, output_tokens: 10, prompt_tokens: 100, completion_tokens: 10, total_tokens: 110 };
export const codexModules = () => npmPackage('@openai/codex@0.177.3');
export const copilotModules = () => npmPackage('@github/copilot@1.0.102');

/** With `trustsHooks: false`, the hooks wait for a review, as they do after an install. */
export function codex(box, { prompt = 'Go.', turns = [], trustsHooks = true, args = [] } = {}) {
  return withApi(turns, async (api) => {
    box.put({ '~/.codex/config.toml': codexConfig(api, box.project) });
    const env = { CODEX_HOME: box.path('~/.codex'), SCRIPTED_KEY: 'made-up' };
    const run = runner(path.join(codexModules(), '.bin/codex'), box, { api, env });
    await run(['plugin', 'marketplace', 'add', pluginCopy(box)]);
    await run(['plugin', 'add', 'hookify@hookify-ts']);
    return run(['exec', '--json', ...(trustsHooks ? ['--dangerously-bypass-hook-trust'] : []), ...args, prompt]);
  });
}

export function copilot(box, { prompt = 'Go.', turns = [], model, args = ['--allow-all-tools'] }) {
  return withApi(turns, async (api) => {
    const env = {
      // Or each run unpacks the program again.
      XDG_CACHE_HOME: path.join(copilotModules(), '../cache'),
      COPILOT_HOME: box.path('~/.copilot'),
      COPILOT_OFFLINE: 'true',
      COPILOT_AUTO_UPDATE: 'false',
      COPILOT_MODEL: model,
      COPILOT_PROVIDER_BASE_URL: `${api}/v1`,
      COPILOT_PROVIDER_API_KEY: 'made-up',
      COPILOT_PROVIDER_WIRE_API: model.startsWith('gpt') ? 'responses' : 'completions',
    };
    const run = runner(path.join(copilotModules(), '.bin/copilot'), box, { api, env });
    await run(['plugin', 'marketplace', 'add', pluginCopy(box)]);
    await run(['plugin', 'install', 'hookify@hookify-ts']);
    return run(['-p', prompt, '--output-format', 'json', ...args]);
  });
}

/** An install from the clone itself would copy its node_modules. */
function pluginCopy(box) {
  const dir = box.path('~/plugin');
  for (const name of PLUGIN_FILES) fs.cpSync(path.join(PLUGIN_ROOT, name), path.join(dir, name), { recursive: true });
  return dir;
}

function codexConfig(api, project) {
  const features = ['apps', 'remote_plugin', 'daemon_auto_start', 'daemon_updates', 'api_key_model_discovery'];
  return `model = "gpt-5.5"
model_provider = "scripted"
sandbox_mode = "workspace-write"
check_for_update_on_startup = false
web_search = "disabled"
analytics.enabled = false
feedback.enabled = false
otel.metrics_exporter = "none"
[features]
${features.map((name) => `${name} = false`).join('\n')}
[model_providers.scripted]
name = "Scripted"
base_url = "${api}/v1"
env_key = "SCRIPTED_KEY"
wire_api = "responses"
request_max_retries = 0
stream_max_retries = 0
[projects.${JSON.stringify(project)}]
trust_level = "trusted"
`;
}

function runner(program, box, { api, env }) {
  fs.mkdirSync(box.path('~/tmp'), { recursive: true });
  // Anything meant for another host ends at the scripted server, which drops it.
  const proxies = { HTTPS_PROXY: api, HTTP_PROXY: api, NO_PROXY: '127.0.0.1,localhost' };
  const whole = box.environment({ SHELL: '/bin/bash', TMPDIR: box.path('~/tmp'), ...proxies, ...env });
  return (args) => {
    const child = spawn(program, args, {
      cwd: box.project,
      env: whole,
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
    });
    // The commands from npm are launchers, so a timeout must end the whole group.
    const timer = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), 90_000);
    let printed = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (printed += text));
    return new Promise((resolve, reject) => child.on('error', reject).on('close', () => resolve(printed))).finally(() =>
      clearTimeout(timer),
    );
  };
}

/** Gives what the program printed, and what the model was shown, request by request. */
async function withApi(turns, use) {
  const [script, shown] = [[...turns], []];
  const server = createServer(async (request, response) => {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    if (request.method !== 'POST' || !request.url.startsWith('/v1')) return response.writeHead(404).end();
    const body = JSON.parse(Buffer.concat(chunks).toString());
    const isMain = body.tools?.length > 0 && !body.text?.format;
    if (isMain) shown.push(JSON.stringify(body.input ?? body.messages));
    const turn = (isMain && script.shift()) || { text: 'Done.' };
    const { whole, events } = (body.input ? asResponse : asChat)(turn, {
      id: `${Date.now()}_${shown.length}`,
      model: body.model,
    });
    if (!body.stream) return response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(whole));
    const frames = events.map(
      (event) => `${event.type ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`,
    );
    response
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .end(frames.join('') + (body.input ? '' : 'data: [DONE]\n\n'));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    return { printed: await use(`http://127.0.0.1:${server.address().port}`), shown };
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/** OpenAI's Responses API. */
function asResponse({ tool, namespace, input, text }, { id, model }) {
  const call =
    typeof input === 'string'
      ? { type: 'custom_tool_call', input }
      : { type: 'function_call', arguments: JSON.stringify(input) };
  const content = tool
    ? { ...call, call_id: `call_${id}`, name: tool, namespace }
    : { type: 'message', role: 'assistant', content: [{ type: 'output_text', text, annotations: [] }] };
  const item = { id: `item_${id}`, status: 'completed', ...content };
  const whole = {
    id: `resp_${id}`,
    object: 'response',
    created_at: 1,
    model,
    status: 'completed',
    output: [item],
    usage: USAGE,
  };
  const events = [
    { type: 'response.created', response: { ...whole, status: 'in_progress', output: [] } },
    { type: 'response.output_item.done', output_index: 0, item },
    { type: 'response.completed', response: whole },
  ];
  return { whole, events: events.map((event, sequence_number) => ({ ...event, sequence_number })) };
}

/** OpenAI's Chat Completions API. */
function asChat({ tool, input, text = '' }, { id, model }) {
  const call = {
    index: 0,
    id: `call_${id}`,
    type: 'function',
    function: { name: tool, arguments: JSON.stringify(input) },
  };
  const message = { role: 'assistant', content: text, ...(tool && { tool_calls: [call] }) };
  const finish_reason = tool ? 'tool_calls' : 'stop';
  const base = { id: `chat_${id}`, object: 'chat.completion.chunk', created: 1, model };
  return {
    whole: { ...base, object: 'chat.completion', choices: [{ index: 0, message, finish_reason }], usage: USAGE },
    events: [
      { ...base, choices: [{ index: 0, delta: message, finish_reason: null }] },
      { ...base, choices: [{ index: 0, delta: {}, finish_reason }], usage: USAGE },
    ],
  };
}
