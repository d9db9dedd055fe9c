// The examples in the docs and skills are run, and their tables are checked against the code.

import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ACTIONS } from '../../src/engine/rule.ts';
import { SUBCOMMANDS } from '../../src/guard/subcommands.ts';
import { EVENTS } from '../../src/hosts/claude/events.ts';
import { LINT_CODES } from '../../src/rules/finding.ts';
import { PLUGIN_ROOT } from '../support/claude.mjs';
import { compiled, judge } from '../support/engine.mjs';
import { hookify, sandbox } from '../support/harness.mjs';
import { perform, play } from '../support/play.mjs';
import { text } from '../support/say.mjs';

const read = (file) => fs.readFileSync(path.join(PLUGIN_ROOT, file), 'utf8');
const names = (dir) => fs.readdirSync(path.join(PLUGIN_ROOT, dir));
const PAGES = [
  'README.md',
  ...names('docs').map((name) => `docs/${name}`),
  ...names('skills').map((name) => `skills/${name}/SKILL.md`),
];
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
const blocks = (language) =>
  PAGES.flatMap((page) => blocksOf(page, language).map((code, i) => [`${page} #${i + 1}`, code]));
const missing = (page, words) => words.filter((word) => !read(page).includes(word));

test.each(blocks('markdown'))('the rule in %s lints clean and passes its examples', async (_, stdin) => {
  const box = sandbox();
  expect(await hookify(box, ['lint', '-', '--strict'], { stdin })).toMatchObject({ exit: 0 });
  expect(await hookify(box, ['test', '-'], { stdin })).toMatchObject({ exit: 0 });
});

test.each(blocks('yaml'))('the config in %s lints clean', async (_, yaml) => {
  const box = sandbox({
    '.claude/hookify.yaml': yaml,
    'scripts/setup.sh': { script: 'true' },
    'scripts/down.sh': { script: 'true' },
  });
  expect(await hookify(box, ['lint', '--strict'])).toMatchObject({ exit: 0 });
});

test('the gates in the docs run', async () => {
  const box = sandbox({
    '.claude/gates.json': blocksOf('docs/gates.md', 'json')[0],
    '~/bin/npm': { script: 'echo "$@" >> ran' },
  });
  expect(await hookify(box, ['lint', '--strict'])).toMatchObject({ exit: 0 });
  await perform(box, { write: ['src/a.ts', 'x'], env: { HOOKIFY_TRUST_PROJECT: '1' } });
  expect(box.read('ran')).toBe('run lint\ntest\n');
});

test('the answer in the writing-hooks skill blocks', async () => {
  const box = sandbox({ answer: blocksOf('skills/writing-hooks/SKILL.md', 'json')[0] });
  const { stdout } = await hookify(box, ['hooks', 'add', '--event', 'PreToolUse', '--command', 'cat answer']);
  expect((await hookify(box, ['hooks', 'test', /Added (\w+)/.exec(stdout)[1]])).stdout).toContain(
    'It is blocked. Claude is told: Use pnpm.',
  );
});

test("the README's block message is the real one", async () => {
  const box = sandbox({ '.claude/hookify.no-force-push.md': blocksOf('README.md', 'markdown')[0] });
  const { user } = await perform(box, { bash: 'git push -f origin main' });
  const shown = blocksOf('README.md', 'text')[0].replace(/\s+/g, ' ');
  expect(
    user
      .trim()
      .split('\n')
      .filter((line) => !shown.includes(line) && !line.startsWith('Matched:')),
  ).toEqual([]);
});

/** Each past session is a list of shell lines, after what the user typed if that is given. */
function recordSessions(box, sessions) {
  for (const [day, [session, { typed, commands }]] of Object.entries(sessions).entries()) {
    const timestamp = new Date(`2026-12-0${day + 1}T09:30Z`);
    box.transcript = path.join(path.dirname(box.transcript), `${session}.jsonl`);
    for (const command of commands) {
      const content = [{ type: 'tool_use', name: 'Bash', input: { command } }];
      box.record({ type: 'assistant', timestamp, message: { role: 'assistant', content } });
    }
    if (typed) box.record({ type: 'user', timestamp, message: { role: 'user', content: typed } });
    fs.utimesSync(box.transcript, timestamp, timestamp);
  }
}

async function rerun(box, shown) {
  let printed = '';
  for (const [line] of shown.matchAll(/(?<=^\$ ).*/gm)) {
    const { stdout, stderr } = await box.exec('/bin/sh', ['-c', `PATH="$0/bin:$PATH"; ${line}`, PLUGIN_ROOT], {
      env: { TZ: 'UTC' },
    });
    printed += `$ ${line}\n${stdout}${stderr}`;
  }
  return printed;
}

const TUTORIAL = 'docs/getting-started.md';

test.each(blocks('console').filter(([name]) => !name.startsWith(TUTORIAL)))(
  'the session in %s prints what it shows',
  async (_, shown) => {
    const box = sandbox({ 'draft.md': blocksOf('README.md', 'markdown')[0] });
    recordSessions(box, {
      '3f2a91c4': { commands: ['git push -f origin main', 'git commit -m "never git push -f"'] },
      '7be05d12': { commands: ['git push --force-with-lease'] },
      c41d8e07: { commands: ['cd web && git push --force'] },
    });
    expect(await rerun(box, shown)).toBe(shown);
  },
);

test('the tutorial can be followed from top to bottom, and prints what it shows', async () => {
  const box = sandbox({ 'CLAUDE.md': '- Do not use console.log in src.\n- Prefer small functions.\n' });
  recordSessions(box, {
    '3f2a91c4': { commands: ['npm install zod'], typed: 'We use pnpm here.' },
    '7be05d12': { commands: ['git push -f origin main'] },
    c41d8e07: { commands: ['cd web && npm i react'], typed: 'We use pnpm here.' },
  });
  box.transcript = box.path('~/today.jsonl');
  const falseAlarm = { bash: 'npm install --global typescript' };
  const inClaudeCode = {
    3: [{ ...falseAlarm, is: 'block' }, { prompt: '/hookify:allow' }, { ...falseAlarm, is: 'pass' }],
    5: [{ prompt: 'Go on.' }, { write: ['src/cart.ts', 'console.log(1)'], is: 'block' }, { stop: 'Done.' }],
  };
  for (const [, step, language, code] of read(TUTORIAL).matchAll(/^## (\d)|^```(\w+)\n(.*?)^```/gms)) {
    if (step) expect(await play(box, inClaudeCode[step] ?? [])).toBeUndefined();
    if (language === 'markdown') box.put({ 'draft.md': code });
    if (language === 'console') expect(await rerun(box, code)).toBe(code);
  }
  expect(box.read('hookify-report.html')).toContain('1 of 2');
});

test.each(
  [...read('docs/rules.md').matchAll(/^\| `(.+)` \| `(.+)` \| `(.+)` \|$/gm)].map((row) =>
    row.slice(1).map((cell) => cell.replaceAll('\\|', '|')),
  ),
)('the pattern %s matches %s, and not %s', async (pattern, hit, miss) => {
  const rules = [compiled(text(`event: bash\naction: block\ncommand: ${pattern}`))];
  expect([(await judge(rules, hit)).decision, (await judge(rules, miss)).decision]).toEqual(['block', 'none']);
});

test('the reference names every event, action, lint code, pack rule, subcommand and slash command', async () => {
  const subcommands = Object.keys(SUBCOMMANDS);
  const packRules = names('packs')
    .flatMap((pack) => names(`packs/${pack}`))
    .filter((name) => name !== 'README.md');
  expect(missing('docs/events.md', Object.keys(EVENTS))).toEqual([]);
  expect(
    missing(
      'docs/rules.md',
      ACTIONS.map((action) => `| \`${action}\``),
    ),
  ).toEqual([]);
  expect(
    missing(
      'docs/commands.md',
      [...LINT_CODES, ...subcommands].map((word) => `\`${word}`),
    ),
  ).toEqual([]);
  expect(
    missing(
      'docs/commands.md',
      names('commands').map((name) => `:${name.slice(0, -3)}`.replace(':hookify', '/hookify')),
    ),
  ).toEqual([]);
  expect(
    missing(
      'docs/packs.md',
      packRules.map((name) => name.slice(0, -3)),
    ),
  ).toEqual([]);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\(([^)#:]+)(?:#([\w-]+))?\)/g)].map(([, file, anchor]) => [
    path.join(path.dirname(page), file),
    anchor,
  ]);
  const anchors = (file) =>
    read(file)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  expect(
    targets.filter(
      ([file, anchor]) => !fs.existsSync(path.join(PLUGIN_ROOT, file)) || (anchor && !anchors(file).includes(anchor)),
    ),
  ).toEqual([]);
});

test('the workflow and the pre-commit config of docs/team.md are those that init writes', async () => {
  const box = sandbox({ '.github/CODEOWNERS': '', '.pre-commit-config.yaml': 'repos: []\n' });
  await hookify(box, ['init', '--yes', '--from', 'https://github.com/OWNER/hookify']);
  const written = ['.github/workflows/hookify.yml', '.pre-commit-config.yaml'].map((file) => parse(box.read(file)));
  expect(blocksOf('docs/team.md', 'yml').map((code) => parse(code))).toEqual(written);
});
