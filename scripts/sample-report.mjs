// Makes a report from a sample project with made-up firings. Run alone, it renews the README's picture, and needs Chromium.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const SAMPLES = [
  [
    'use-pnpm',
    'block',
    'Use pnpm, never npm.',
    'npm install zod',
    ['heeded', 'heeded', 'heeded', 'heeded', 'overridden'],
  ],
  [
    'no-new-any',
    'warn',
    'Do not add the type any.',
    'src/cart.ts',
    ['ignored', 'ignored', 'heeded', 'ignored', undefined],
  ],
  [
    'migrations',
    'ask',
    'Ask before you edit a migration.',
    'db/0042.sql',
    ['declined', 'declined', 'approved', 'declined', 'declined'],
  ],
];

/** Writes the report into the folder, and returns its path. */
export function sampleReport(dir, { rules = 3, firings = 135 } = {}) {
  const [project, home] = ['sample-shop', 'home'].map((name) => path.join(fs.realpathSync(dir), name));
  const put = (file, text) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  };
  put(path.join(project, '.git/HEAD'), 'ref: refs/heads/main\n');
  const all = Array.from({ length: rules }, (_, i) =>
    SAMPLES[i % 3].with(0, SAMPLES[i % 3][0] + (i < 3 ? '' : `-${i}`)),
  );
  put(
    path.join(project, 'CLAUDE.md'),
    [...SAMPLES.map((each) => each[2]), 'Prefer small functions.'].map((line) => `- ${line}\n`).join(''),
  );
  for (const [name, action, quote] of all)
    put(
      path.join(project, `.claude/hookify.${name}.md`),
      `---\nevent: bash\ncommand: ${name}\naction: ${action}\nsource: CLAUDE.md\nquote: ${quote}\n---\n${quote}\n`,
    );
  const lines = Array.from({ length: rules && firings }, (_, i) => {
    const [rule, action, , text, outcomes] = all[i % rules];
    const daysAgo = 29 * (1 - i / firings) + Math.sin(i) ** 2;
    const time = new Date(Date.now() - daysAgo * 86_000_000).toISOString();
    const firing = {
      version: 1,
      time,
      session: `s${i >> 3}`,
      project,
      event: 'PreToolUse',
      rule,
      action,
      text,
      id: `f${i}`,
    };
    return `${JSON.stringify(firing)}\n${JSON.stringify({ version: 1, time, of: firing.id, outcome: outcomes[Math.floor(i / rules) % 5] })}\n`;
  });
  put(path.join(home, '.claude/hookify-state/log.jsonl'), lines.join(''));
  execFileSync(process.execPath, [path.join(root, 'dist/cli.cjs'), 'report'], {
    cwd: project,
    env: { HOME: home, USERPROFILE: home },
  });
  return path.join(project, 'hookify-report.html');
}

export function chromium(dir, ...args) {
  const flags = ['--headless', '--no-sandbox', '--disable-gpu', '--hide-scrollbars', `--user-data-dir=${dir}/browser`];
  return execFileSync('chromium', [...flags, ...args], { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const dir = fs.mkdtempSync(path.join(tmpdir(), 'report-'));
  chromium(dir, '--window-size=1000,900', `--screenshot=${path.join(root, '.github/report.png')}`, sampleReport(dir));
  fs.rmSync(dir, { recursive: true });
}
