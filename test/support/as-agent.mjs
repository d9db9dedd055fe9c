// Plays payloads that were captured from Codex and Copilot, in a sandbox.
import fs from 'node:fs';
import { PLUGIN_ROOT } from './claude.mjs';

const DIR = `${PLUGIN_ROOT}/test/fixtures/payloads`;

export const capturedOf = (agent) => fs.readdirSync(`${DIR}/${agent}`).map((name) => name.replace('.json', ''));

export const capturedIn = (box, captured) =>
  JSON.parse(fs.readFileSync(`${DIR}/${captured}.json`, 'utf8').replaceAll('/project', box.project));

/** The hook's answer, or `{}`. `exitCode` and `reply` go into the agent's transcript. */
export async function answerTo(box, captured, { exitCode = 0, reply = 'Done.', ...changes } = {}) {
  const isCodex = captured.startsWith('codex/');
  const payload = { ...capturedIn(box, captured), session_id: 's', ...changes };
  const rows = isCodex
    ? [{ payload: { cwd: box.project } }, { payload: { item: { id: payload.tool_use_id, exit_code: exitCode } } }]
    : [
        { type: 'assistant.message', data: { content: reply } },
        { type: 'hook.start', data: { hookType: 'agentStop', input: { timestamp: Date.parse(payload.timestamp) } } },
      ];
  box.put({ '~/transcript.jsonl': rows.map((row) => JSON.stringify(row)).join('\n') });
  payload.transcript_path &&= box.path('~/transcript.jsonl');
  const { hooks } = JSON.parse(fs.readFileSync(`${PLUGIN_ROOT}/hooks/${isCodex ? 'codex' : 'hooks'}.json`, 'utf8'));
  const { command } = hooks[/\/([A-Za-z]+)/.exec(captured)[1]][0].hooks[0];
  const ofCopilot = { COPILOT_PLUGIN_ROOT: PLUGIN_ROOT, CLAUDE_PROJECT_DIR: box.project };
  const env = { CLAUDE_PLUGIN_ROOT: PLUGIN_ROOT, ...(!isCodex && ofCopilot) };
  return JSON.parse((await box.runHook(command, { env, stdin: JSON.stringify(payload) })).stdout || '{}');
}
