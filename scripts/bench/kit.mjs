// The projects, transcripts and runs that the measurements share.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PLUGIN_ROOT } from '../../test/support/claude.mjs';

export const PAIRS = Number(process.argv[2] ?? 60);
export const HOOK = path.join(PLUGIN_ROOT, 'dist/hook.cjs');
export const LINE = 'git status --short && rm -rf dist && npm run build 2>&1 | tail -20';

// The guard of hookify's own files looks closer at every line that runs in a folder with "hookify" in its name.
export const base = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'bench-')));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const empty = put('empty.cjs', '');
// The peak of the process itself: `maxRSS` would inherit this script's on Linux.
export const probe = put(
  'probe.cjs',
  `process.on('exit', () => {
    const fs = require('node:fs');
    const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    fs.writeSync(2, /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS));
  });`,
);

export function put(name, content) {
  const file = path.join(base, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

/** A mix like that of published rules: regexes on commands, conditions on files, and some stop rules. */
export function rules(count) {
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
export function writeTranscript(file, bytes, cwd) {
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
export function project(files) {
  const name = `p${projects++}`;
  for (const [file, content] of Object.entries(files)) put(`${name}/project/.claude/${file}`, content);
  put(`${name}/project/.git/HEAD`, 'ref: refs/heads/main\n');
  const [cwd, home] = [path.join(base, name, 'project'), path.join(base, name, 'home')];
  return { cwd, home, env: { HOME: home, USERPROFILE: home, CLAUDE_PROJECT_DIR: cwd } };
}

export function run(args, { cwd, env }, input) {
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

export const peakMb = (args, where, input) =>
  median([1, 2, 3].map(() => Number(run(['-r', probe, ...args], where, input).stderr) / 1024));

export const callOf = ({ cwd }, hook_event_name, command) =>
  JSON.stringify({
    session_id: 's',
    cwd,
    hook_event_name,
    tool_name: 'Bash',
    tool_input: { command },
    tool_use_id: 'x',
  });

export const HISTORY_RULE = `---
event: bash
command: git commit
action: block
conditions:
  - {field: session.edits, operator: glob_match, pattern: src/**}
  - {field: since_edit.commands, operator: not_runs, pattern: npm test}
---
Run the tests.`;

export const CLI = path.join(PLUGIN_ROOT, 'dist/cli.cjs');

export function report(label, ratio, limit) {
  if (ratio > limit) process.exitCode = 1;
  console.log(`${label}: ${ratio.toFixed(2)}x (limit ${limit}x)${ratio > limit ? '  MISSED' : ''}`);
}
