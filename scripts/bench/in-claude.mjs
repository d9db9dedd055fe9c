// The time that hookify adds to a tool call in the real Claude Code, and the memory of its server.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { PLUGIN_ROOT, session } from '../../test/support/claude.mjs';
import { HISTORY_RULE, HOOK, median, PAIRS, project, put, rules } from './kit.mjs';

const ROUNDS = 5;
const WARM_UP = 8;
const EVERY_PACK = fs
  .readdirSync(path.join(PLUGIN_ROOT, 'packs'))
  .filter((name) => !['checks', 'devcontainer'].includes(name));
const packs = (names) => ({ 'hookify.yaml': `version: 1\npacks: [${names}]` });
const rule = (keys) => `---\nevent: file\npaths: src/**/*.ts\n${keys}\n---\nThe reason, and what to do instead.\n`;
const TESTED = 'unless:\n  - {field: changes.files, operator: glob_match, pattern: "**/{{file.stem}}.test.ts"}';
/** Of these 20, three match syntax, and three judge a stop or a commit. */
const MIXED = {
  ...rules(14),
  'hookify.log.md': rule('adds_code: console.log($$$)'),
  'hookify.any.md': rule('adds_code: $X as any'),
  'hookify.api.md': rule('removes_code: export function $NAME($$$)'),
  'hookify.tested.md': rule(`when: [stop, commit]\n${TESTED}`),
  'hookify.todo.md': rule('when: stop\nadds: TODO'),
  'hookify.small.md': rule(
    'when: commit\nconditions:\n  - {field: changes.lines, operator: greater_than, pattern: 400}',
  ),
};
const USUAL = { ...MIXED, ...packs(['git', 'filesystem', 'secrets']) };
const EVERYTHING = { ...packs(EVERY_PACK), 'hookify.h.md': HISTORY_RULE };

const SCENARIOS = [
  { label: '20 rules and three packs', files: USUAL, limit: 2.5 },
  { label: 'every pack, history, after 2,000 calls', files: EVERYTHING, earlierCalls: 2000, limit: 3 },
  { label: '2,000 rules', files: rules(2000), limit: 4 },
  { label: '20 rules and three packs, one fires', files: USUAL, fires: true },
];

/** A plugin with a hook before and after each tool, which only exits. */
function emptyHooks() {
  const groups = [{ hooks: [{ type: 'command', command: 'exit 0' }] }];
  put('empty/.claude-plugin/plugin.json', '{"name": "empty"}');
  const file = put('empty/hooks/hooks.json', JSON.stringify({ hooks: { PreToolUse: groups, PostToolUse: groups } }));
  return path.resolve(file, '../..');
}

/** Calls that take little time themselves, and whose words the packs must look at. */
function quietCall(i, cwd) {
  const file_path = path.join(cwd, `notes${i}.txt`);
  return [
    { tool: 'Bash', input: { command: `git --version && echo ${i} | tail -1` } },
    { tool: 'Write', input: { file_path, content: `const a = ${i};\n`.repeat(40) } },
    { tool: 'Bash', input: { command: `grep -c name${i} .git/HEAD; ls -a` } },
    { tool: 'Read', input: { file_path: path.join(cwd, `notes${i - 2}.txt`) } },
  ][i % 4];
}

/** Runs a hook of the session as the host would, and gives its output. */
function hookOf(where, session_id) {
  const { hooks } = JSON.parse(fs.readFileSync(path.join(PLUGIN_ROOT, 'hooks/hooks.json'), 'utf8'));
  const env = { ...where.env, PATH: process.env.PATH, CLAUDE_PLUGIN_ROOT: PLUGIN_ROOT };
  return (hook_event_name, i) => {
    const { tool, input } = quietCall(i, where.cwd);
    const call = {
      tool_name: tool,
      tool_input: input,
      tool_use_id: `t${i}`,
      tool_response: { stdout: 'a\n'.repeat(500) },
    };
    const payload = JSON.stringify({ session_id, cwd: where.cwd, hook_event_name, ...call });
    return spawnSync('sh', ['-c', hooks[hook_event_name][0].hooks[0].command], { cwd: where.cwd, env, input: payload });
  };
}

async function measure({ label, files, limit, earlierCalls = 0, fires }, empty) {
  const where = project(files);
  const id = randomUUID();
  const hook = hookOf(where, id);
  for (let i = 0; i < earlierCalls; i++) hook('PostToolUse', i);
  spawnSync(process.execPath, [HOOK], { ...where, input: JSON.stringify({ hook_event_name: 'Stop', cwd: where.cwd }) });
  const turns = Array.from({ length: WARM_UP + PAIRS }, (_, i) =>
    fires ? { tool: 'Bash', input: { command: `echo deploy2 --prod ${i}` } } : quietCall(i, where.cwd),
  );
  const [state, stateAtStart] = ['.claude/hookify-state/sessions', 'at-start'].map((dir) => path.join(where.home, dir));
  fs.mkdirSync(state, { recursive: true });
  fs.cpSync(state, stateAtStart, { recursive: true });
  const timesOf = async (plugins, env) => {
    // The rounds share a session's id, and their edits must not add up to a rule's threshold.
    fs.rmSync(state, { recursive: true });
    fs.cpSync(stateAtStart, state, { recursive: true });
    for (const name of fs.readdirSync(where.cwd)) if (name.startsWith('notes')) fs.rmSync(path.join(where.cwd, name));
    fs.rmSync(path.join(where.home, '.claude/projects'), { recursive: true, force: true });
    const args = ['--allowedTools', 'Bash,Write,Read', '--permission-mode', 'default', '--session-id', id];
    const { requests, stream } = await session({ ...where, plugins, turns, args, env });
    const hasSpoken = JSON.stringify(stream).includes('systemMessage');
    if (requests.length <= turns.length || hasSpoken !== Boolean(fires && plugins[0] === PLUGIN_ROOT))
      throw new Error(`${label}: the session did not go as planned`);
    return requests.slice(WARM_UP + 1).map(({ at }, i) => at - requests[WARM_UP + i].at);
  };
  const added = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    const bare = await timesOf([]);
    const others = [await timesOf([empty]), await timesOf([PLUGIN_ROOT])];
    if (fires || round === 0) others.push(await timesOf([PLUGIN_ROOT], { HOOKIFY_NO_SERVER: '1' }));
    for (const [at, times] of others.entries()) added[at].push(...times.map((ms, i) => ms - bare[i]));
  }
  const [floor, served, alone] = added.map(median);
  const [ratio, most] = fires ? [served / alone, 1.2] : [served / floor, limit];
  if (ratio > most) process.exitCode = 1;
  const times = [served, floor, alone].map((ms) => `${ms.toFixed(0)} ms`.padStart(11)).join('');
  const against = fires ? 'no server' : 'exit 0';
  console.log(
    `${label.padEnd(40)}${times}  ${ratio.toFixed(2)}x ${against} (limit ${most}x)${ratio > most ? '  MISSED' : ''}`,
  );
}

export async function measureInClaude(filter) {
  const chosen = SCENARIOS.filter(({ label }) => `in Claude Code: ${label}`.includes(filter));
  if (chosen.length > 0)
    console.log(`\n${'Added to a tool call in Claude Code'.padEnd(40)}    hookify     exit 0  no server`);
  for (const scenario of chosen) await measure(scenario, emptyHooks());
}

export function measureServerMemory() {
  const where = project({ ...MIXED, ...EVERYTHING });
  const hook = hookOf(where, 's');
  const servers = path.join(where.home, '.claude/hookify-state/servers');
  const readings = [];
  for (let i = 1; i <= 10_000; i++) {
    for (const event of ['PreToolUse', 'PostToolUse']) hook(event, i);
    if (i % 2500 > 0) continue;
    const pid = fs.readFileSync(path.join(servers, fs.readdirSync(servers)[0], 'pid'), 'utf8').trim();
    readings.push({ pid, mb: Number(spawnSync('ps', ['-o', 'rss=', '-p', pid]).stdout) / 1024 });
  }
  const [half, last] = [readings[1], readings[3]];
  const isMet = last.pid === readings[0].pid && readings.every(({ mb }) => mb <= 80) && last.mb <= half.mb * 1.1;
  if (!isMet) process.exitCode = 1;
  const shown = readings.map(({ mb }) => mb.toFixed(0)).join(', ');
  console.log(
    `\nThe server's memory after each 2,500 of 10,000 calls: ${shown} MB (limit 80)${isMet ? '' : '  MISSED'}`,
  );
}
