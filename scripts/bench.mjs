// Times the built hook against an empty `node` start. Each figure is the median ratio of runs made in pairs,
// so that the machine's speed and load cancel out. Usage: npm run bench [-- PAIRS [FILTER]]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { PLUGIN_ROOT, session } from '../test/support/claude.mjs';

const PAIRS = Number(process.argv[2] ?? 60);
const FILTER = process.argv[3] ?? '';
const HOOK = path.join(PLUGIN_ROOT, 'dist/hook.cjs');
const LINE = 'git status --short && rm -rf dist && npm run build 2>&1 | tail -20';

const base = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'hookify-bench-')));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const empty = put('empty.cjs', '');
// The peak of the process itself: `maxRSS` would inherit this script's on Linux.
const probe = put(
  'probe.cjs',
  `process.on('exit', () => {
    const fs = require('node:fs');
    const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    fs.writeSync(2, /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
  });`,
);

function put(name, content) {
  const file = path.join(base, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

/** A mix like that of published rules: regexes on commands, conditions on files, and some stop rules. */
function rules(count) {
  const message = 'This is why it is a bad idea, and what to do instead. '.repeat(5);
  const kinds = [
    (i) => `event: bash\npattern: \\b(tool${i}|other${i})\\s+(run|exec)\\b.*--force\naction: block`,
    (i) =>
      `event: file\nconditions:\n  - field: file_path\n    pattern: \\.tsx?$\n  - field: new_text\n    pattern: legacy${i}\\(`,
    (i) => `event: bash\npattern: deploy${i}\\s+--prod`,
    (i) => `event: ${i % 8 === 3 ? 'stop' : 'file'}\npattern: should work ${i}`,
  ];
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`hookify.r${i}.local.md`, `---\n${kinds[i % 4](i)}\n---\n${message}\n`]),
  );
}

/** Shaped like Claude Code's own: prompts, calls, results that are stored twice, and records that are not conversation. */
function writeTranscript(file, bytes, cwd) {
  const output = 'a line of some tool\'s "output", as long as most\n'.repeat(60);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, '');
  for (let i = 0; fs.statSync(file).size < bytes; i++) {
    const head = { parentUuid: `u${i}`, isSidechain: false };
    const tail = {
      uuid: `u${i}`,
      timestamp: new Date(1e12 + i * 1000).toISOString(),
      cwd,
      sessionId: 's',
      gitBranch: 'main',
    };
    const [name, input] = [
      ['Bash', { command: `grep -rn name${i} src | head` }],
      ['Read', { file_path: `${cwd}/src/f${i % 50}.ts` }],
      ['Edit', { file_path: `${cwd}/src/f${i % 50}.ts`, old_string: 'a'.repeat(200), new_string: 'b'.repeat(300) }],
    ][i % 3];
    const rows = [
      ...(i % 20 === 0 ? [{ ...head, type: 'user', message: { role: 'user', content: 'Carry on.' }, ...tail }] : []),
      { type: 'api-request-blob', text: output },
      {
        ...head,
        message: { role: 'assistant', content: [{ type: 'text', text: 'Next. '.repeat(40) }] },
        type: 'assistant',
        ...tail,
      },
      {
        ...head,
        message: { role: 'assistant', content: [{ type: 'tool_use', id: `t${i}`, name, input }] },
        type: 'assistant',
        ...tail,
      },
      {
        ...head,
        type: 'user',
        message: { role: 'user', content: [{ tool_use_id: `t${i}`, type: 'tool_result', content: output }] },
        toolUseResult: { stdout: output },
        ...tail,
      },
    ];
    fs.appendFileSync(file, rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  }
  return file;
}

let projects = 0;
function project(files) {
  const name = `p${projects++}`;
  for (const [file, content] of Object.entries(files)) put(`${name}/project/.claude/${file}`, content);
  put(`${name}/project/.git/HEAD`, 'ref: refs/heads/main\n');
  const [cwd, home] = [path.join(base, name, 'project'), path.join(base, name, 'home')];
  return { cwd, home, env: { HOME: home, USERPROFILE: home, CLAUDE_PROJECT_DIR: cwd } };
}

function run(args, { cwd, env }, input) {
  const started = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, args, {
    cwd,
    env,
    input,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(stderr);
  return { ms: performance.now() - started, stdout, stderr };
}

const peakMb = (args, where, input) =>
  median([1, 2, 3].map(() => Number(run(['-r', probe, ...args], where, input).stderr) / 1024));

function measure({
  label,
  files,
  command = LINE,
  event = 'PreToolUse',
  answer = /^$/,
  limit,
  memory,
  transcriptMb,
  cold,
}) {
  const where = project(files);
  const transcript_path = transcriptMb
    ? writeTranscript(path.join(where.home, 't.jsonl'), transcriptMb * 2 ** 20, where.cwd)
    : '';
  const payload = (i) =>
    JSON.stringify({
      session_id: 's',
      transcript_path,
      cwd: where.cwd,
      hook_event_name: event,
      tool_name: 'Bash',
      tool_input: { command },
      tool_use_id: `x${i}`,
    });
  run([HOOK], where, payload());
  const pairs = Array.from({ length: transcriptMb ? Math.ceil(PAIRS / 3) : PAIRS }, (_, i) => {
    if (cold) fs.appendFileSync(path.join(where.cwd, '.claude/hookify.r0.local.md'), 'x');
    const order = i % 2 ? [empty, HOOK] : [HOOK, empty];
    const runs = Object.fromEntries(order.map((script) => [script, run([script], where, payload(i))]));
    if (!answer.test(runs[HOOK].stdout)) throw new Error(`${label}: unexpected answer "${runs[HOOK].stdout}"`);
    return [runs[HOOK].ms, runs[empty].ms];
  });
  const ratio = median(pairs.map(([hook, node]) => hook / node));
  const [mb, emptyMb] = [HOOK, empty].map((script) => peakMb([script], where, payload()));
  const isMet = ratio <= (limit ?? Infinity) && (memory?.(mb, emptyMb) ?? true);
  if (!isMet) process.exitCode = 1;
  const times = `${median(pairs.map(([ms]) => ms)).toFixed(0)} / ${median(pairs.map(([, ms]) => ms)).toFixed(0)} ms`;
  const columns = [
    label.padEnd(40),
    `${ratio.toFixed(2)}x`,
    (limit ? `${limit}x` : '').padStart(6),
    times.padStart(13),
    `${mb.toFixed(0)} MB, ${(mb / emptyMb).toFixed(2)}x`.padStart(14),
  ];
  console.log(`${columns.join('  ')}${isMet ? '' : '  MISSED'}`);
}

function measureReplay() {
  const peaks = [50, 500].map((count) => {
    const where = project({ 'hookify.r.md': '---\nevent: bash\ncommand: grep\n---\nx' });
    const dir = path.join(where.home, '.claude/projects', where.cwd.replace(/[^a-z0-9]/gi, '-'));
    const first = writeTranscript(path.join(dir, '0.jsonl'), 2 ** 20, where.cwd);
    for (let i = 1; i < count; i++) fs.copyFileSync(first, path.join(dir, `${i}.jsonl`));
    return peakMb([path.join(PLUGIN_ROOT, 'dist/cli.cjs'), 'replay'], where);
  });
  console.log(
    `\nreplay, peak memory: ${peaks[0].toFixed(0)} MB on 50 sessions of 1 MB, ${peaks[1].toFixed(0)} MB on 500 (${(peaks[1] / peaks[0]).toFixed(2)}x)`,
  );
}

/** The same hook in a session of 10,000 calls and in a new one. The long journal is what one call wrote, repeated. */
function measureLongSession() {
  const rule = (i) => [`hookify.r${i}.md`, `---\nevent: bash\ncommand: git status\nonce: session\n---\nNote ${i}`];
  const where = project(Object.fromEntries(Array.from({ length: 10 }, (_, i) => rule(i))));
  const call = (session_id, id) => {
    const fields = {
      hook_event_name: 'PreToolUse',
      tool_name: 'Bash',
      tool_input: { command: LINE },
      tool_use_id: `x${id}`,
    };
    return run([HOOK], where, JSON.stringify({ session_id, cwd: where.cwd, ...fields })).ms;
  };
  call('long');
  const dir = path.join(where.home, '.claude/hookify-state/sessions');
  const journal = path.join(dir, fs.readdirSync(dir)[0]);
  const lines = fs.readFileSync(journal, 'utf8');
  for (let i = 1; i < 10_000; i++) fs.appendFileSync(journal, lines.replaceAll('\nclaim ', `\nclaim c${i}`));
  call('long');
  const ratio = median(
    Array.from({ length: PAIRS }, (_, i) => {
      call(`new${i}`);
      return call('long', i) / call(`new${i}`, i);
    }),
  );
  if (ratio > 1.2) process.exitCode = 1;
  console.log(
    `\nTen "once" rules, after 10,000 calls: ${ratio.toFixed(2)}x the time in a new session (limit 1.2x)${ratio > 1.2 ? '  MISSED' : ''}`,
  );
}

const callOf = ({ cwd }, hook_event_name, command) =>
  JSON.stringify({
    session_id: 's',
    cwd,
    hook_event_name,
    tool_name: 'Bash',
    tool_input: { command },
    tool_use_id: 'x',
  });

/** Against release 0.1.0, which did not look for writes. It needs the repository's history. */
function measureQuietLines() {
  const released = path.dirname(put('released/.keep', ''));
  const unpack = 'git archive 7ea095b dist packs | tar -x -C "$0"';
  if (spawnSync('sh', ['-c', unpack, released], { cwd: PLUGIN_ROOT }).stderr.length > 0) return;
  const hooks = [HOOK, path.join(released, 'dist/hook.cjs')].map((hook) => [hook, project(rules(20))]);
  const lines = [
    'git status --short && npm run build 2>&1 | tail -20',
    'cd src && grep -rn name lib/util | head',
    'npm install',
  ];
  const ratios = Array.from({ length: PAIRS + 2 }, (_, i) => {
    const order = i % 2 ? hooks : hooks.toReversed();
    const times = new Map(
      order.map(([hook, where]) => [hook, run([hook], where, callOf(where, 'PreToolUse', lines[i % 3])).ms]),
    );
    return times.get(HOOK) / times.get(hooks[1][0]);
  });
  const ratio = median(ratios.slice(2));
  if (ratio > 1.1) process.exitCode = 1;
  console.log(
    `\nA line that writes nothing: ${ratio.toFixed(2)}x its time in 0.1.0 (limit 1.1x)${ratio > 1.1 ? '  MISSED' : ''}`,
  );
}

function measureLargeRepository() {
  const where = project({ 'hookify.r.md': '---\nevent: file\npaths: "*.ts"\nadds: legacy\n---\nx' });
  where.env.PATH = process.env.PATH;
  const file = (i) => path.join(where.cwd, `src/d${i % 500}/f${i}.ts`);
  for (let i = 0; i < 50_000; i++) put(path.relative(base, file(i)), `export const a = ${i};\n`);
  const commit =
    'rm -r .git && git init -q && git add -A && git -c gc.auto=0 -c user.name=t -c user.email=t@example.com commit -qm x';
  spawnSync('sh', ['-c', commit], where);
  const script = 'python3 -c "edit()"';
  const rounds = Array.from({ length: 5 }, (_, i) => {
    const before = run([HOOK], where, callOf(where, 'PreToolUse', script));
    fs.appendFileSync(file(i), 'legacy();\n');
    const after = run([HOOK], where, callOf(where, 'PostToolUse', script));
    const check = run([path.join(PLUGIN_ROOT, 'dist/cli.cjs'), 'check'], where);
    if (![after, check].every(({ stdout }) => stdout.includes(`f${i}.ts`))) throw new Error('the change was not found');
    return [before.ms + after.ms, check.ms, run([empty], where).ms];
  });
  const [looking, check, start] = [0, 1, 2].map((at) => median(rounds.map((round) => round[at])));
  const shown = (ms) => `${ms.toFixed(0)} ms, ${(ms / start).toFixed(0)}x an empty start`;
  console.log(`\nWith 50,000 files, both hooks of an inline script: ${shown(looking)}; check: ${shown(check)}`);
}

async function measureInClaude() {
  const where = project(rules(20));
  const turns = Array.from({ length: 30 }, () => ({ tool: 'Bash', input: { command: 'true' } }));
  const perCall = async (plugins) => {
    const { requests } = await session({
      cwd: where.cwd,
      home: where.home,
      plugins,
      turns,
      args: ['--allowedTools', 'Bash'],
    });
    return median(requests.slice(2).map(({ at }, i) => at - requests[i + 1].at));
  };
  const added = [];
  for (let i = 0; i < 3; i++) added.push((await perCall([PLUGIN_ROOT])) - (await perCall([])));
  const start = median(Array.from({ length: 15 }, () => run([empty], where).ms));
  console.log(
    `In Claude Code, added to a tool call (two hooks, 20 rules): ${median(added).toFixed(0)} ms, ${(median(added) / start).toFixed(1)}x an empty start`,
  );
}

const HISTORY_RULE = `---
event: bash
command: git commit
action: block
conditions:
  - {field: session.edits, operator: glob_match, pattern: src/**}
  - {field: since_edit.commands, operator: not_runs, pattern: npm test}
---
Run the tests.`;

const SCENARIOS = [
  { label: '20 rules', files: rules(20), limit: 1.3, memory: (mb, emptyMb) => mb <= emptyMb * 1.3 },
  { label: '20 rules, one fires', files: rules(20), command: 'tool0 run --force', answer: /deny/ },
  { label: 'an event that no rule listens to', files: rules(20), event: 'PostToolUse', limit: 1.3 },
  {
    label: 'packs git, filesystem, secrets, database',
    files: { 'hookify.yaml': 'version: 1\npacks: [git, filesystem, secrets, database]' },
    limit: 1.6,
  },
  {
    label: 'a chain of 5,000 commands',
    files: { 'hookify.r.md': '---\nevent: bash\ncommand: git push\n---\nx' },
    command: Array(5000).fill('git add push').join(' && '),
    memory: (mb, emptyMb) => mb <= emptyMb * 3,
  },
  { label: '200 rules', files: rules(200), limit: 1.6 },
  { label: '2,000 rules', files: rules(2000), limit: 3.2 },
  {
    label: 'a history rule, 50 MB transcript',
    files: { 'hookify.h.md': HISTORY_RULE },
    command: 'git commit',
    answer: /deny/,
    transcriptMb: 50,
    limit: 10,
    memory: (mb) => mb < 150,
  },
  { label: 'cold: 20 rules, one just edited', files: rules(20), cold: true },
];

try {
  console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}, ${PAIRS} pairs\n`);
  console.log(`${''.padEnd(40)}  ratio   limit   hook / empty     peak memory`);
  for (const scenario of SCENARIOS) if (scenario.label.includes(FILTER)) measure(scenario);
  if ('long session'.includes(FILTER)) measureLongSession();
  if ('quiet lines'.includes(FILTER)) measureQuietLines();
  if ('large repository'.includes(FILTER)) measureLargeRepository();
  if (!FILTER) {
    measureReplay();
    await measureInClaude();
  }
} finally {
  fs.rmSync(base, { recursive: true, force: true });
}
