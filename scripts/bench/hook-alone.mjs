import fs from 'node:fs';
import path from 'node:path';
import {
  empty,
  HISTORY_RULE,
  HOOK,
  LINE,
  median,
  PAIRS,
  peakMb,
  project,
  rules,
  run,
  writeTranscript,
} from './kit.mjs';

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

export function measureHook(filter) {
  const chosen = SCENARIOS.filter(({ label }) => `hook: ${label}`.includes(filter));
  if (chosen.length > 0) console.log(`\n${'The hook alone'.padEnd(40)}  ratio   limit   hook / empty     peak memory`);
  for (const scenario of chosen) measure(scenario);
}
