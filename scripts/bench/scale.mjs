// What grows with a session, a repository or a history.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { PLUGIN_ROOT } from '../../test/support/claude.mjs';
import {
  base,
  CLI,
  callOf,
  empty,
  HOOK,
  LINE,
  median,
  PAIRS,
  peakMb,
  probe,
  project,
  put,
  report,
  run,
  writeTranscript,
} from './kit.mjs';

export function measureReplay() {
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
export function measureLongSession() {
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

export function measureLargeRepository() {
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

/** The past sessions are what one has left, copied. */
export function measureManySessions() {
  const [few, many] = [1, 1000].map((count) => {
    const where = project({ 'hookify.yaml': 'version: 1\npacks: [sessions]' });
    const fire = (session_id, fields) => run([HOOK], where, JSON.stringify({ session_id, cwd: where.cwd, ...fields }));
    fire('old', { hook_event_name: 'UserPromptSubmit', prompt: 'Mend SHOP-1.' });
    fire('old', { hook_event_name: 'Stop', last_assistant_message: 'Done.' });
    const state = path.join(where.home, '.claude/hookify-state');
    const left = fs
      .readdirSync(state, { recursive: true })
      .filter((name) => /^(?:sessions|ran|summaries\/[^/]+)\//.test(name));
    for (let i = 1; i < count; i++)
      for (const name of left) fs.copyFileSync(path.join(state, name), path.join(state, `${name}${i}`));
    return (i) => {
      const { ms, stdout } = fire(`new${i}`, { hook_event_name: 'SessionStart', source: 'startup' });
      if (!stdout.includes('SHOP-1')) throw new Error('no summary was carried over');
      return ms;
    };
  });
  const ratio = median(Array.from({ length: PAIRS }, (_, i) => many(i) / few(i)));
  if (ratio > 1.3) process.exitCode = 1;
  console.log(
    `\nA start after 1,000 sessions: ${ratio.toFixed(2)}x the time after one (limit 1.3x)${ratio > 1.3 ? '  MISSED' : ''}`,
  );
}

export function measureAudit() {
  const where = project({});
  where.env.PATH = process.env.PATH;
  const dir = path.join(where.home, '.claude/projects', where.cwd.replace(/[^a-z0-9]/gi, '-'));
  const first = writeTranscript(path.join(dir, '0.jsonl'), 2 ** 20, where.cwd);
  for (let i = 1; i < 500; i++) fs.copyFileSync(first, path.join(dir, `${i}.jsonl`));
  const replay = run([CLI, 'replay', ...fs.readdirSync(path.join(PLUGIN_ROOT, 'packs'))], where);
  const audit = run(['-r', probe, CLI, 'audit'], where);
  report('audit on 500 sessions of 1 MB, against replay with all packs', audit.ms / replay.ms, 1.5);
  report('Its peak memory, against 150 MB', Number(audit.stderr) / 1024 / 150, 1);
}
