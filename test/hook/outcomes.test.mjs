// What came of each firing, and the report.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { chromium, sampleReport } from '../../scripts/sample-report.mjs';
import { cases, sandbox } from '../support/harness.mjs';
import { BLOCK, blocks, holds, it, json, passes, resumes, rule, saves, write } from '../support/say.mjs';

const FOO = rule(`${BLOCK}command: foo`);
const TODO = rule('event: file\nadds: TODO');
const [turn, stop] = [{ prompt: 'go' }, { stop: 'Done.' }];
const maybe = { stop: 'maybe' };
const logs = (expected) => ({
  cli: ['log', '--json', '--rule', 'r'],
  check: (seen) =>
    json(seen)
      .flatMap(({ id, outcome }) => (id ? (outcome ?? '-') : []))
      .join() === expected,
});

cases([
  it(
    'a refusal is heeded at the stop, until the user overrides it',
    FOO,
    turn,
    blocks('foo'),
    logs('-'),
    stop,
    logs('heeded'),
    { prompt: '/hookify:allow' },
    passes({ bash: 'foo' }),
    stop,
    logs('overridden'),
  ),
  it(
    'a call that is made again, or a turn that is interrupted, shows nothing',
    FOO,
    turn,
    blocks('foo', 'foo'),
    stop,
    turn,
    blocks('foo 2'),
    turn,
    stop,
    logs('-,-,-'),
  ),
  it(
    'a text is gone, is still there, or was never written',
    { ...TODO, 'a.ts': 'TODO\n' },
    turn,
    saves('a.ts', 'TODO\nTODO\n'),
    saves('a.ts', 'TODO\nf()\n'),
    saves('b.ts', 'TODO'),
    write('c.ts', 'TODO'),
    stop,
    logs('heeded,ignored,-'),
  ),
  it(
    'a warned command that runs again is ignored',
    rule('event: bash\ncommand: foo'),
    turn,
    { bash: 'foo' },
    { bash: 'foo' },
    stop,
    logs('ignored,-'),
  ),
  it(
    'a stop rule is met, or runs out',
    rule('event: stop\naction: block\npattern: maybe\nmax_blocks: 1'),
    turn,
    resumes(maybe),
    stop,
    turn,
    resumes(maybe),
    maybe,
    logs('heeded,ignored'),
  ),
  it(
    'a question is approved or declined',
    rule('event: bash\naction: ask\ncommand: foo'),
    turn,
    { event: 'PreToolUse', fields: { tool_name: 'Bash', tool_input: { command: 'foo' }, tool_use_id: 'a' }, is: 'ask' },
    {
      event: 'PostToolUse',
      fields: { tool_name: 'Bash', tool_input: { command: 'foo' }, tool_use_id: 'a', tool_response: {} },
    },
    { bash: 'foo 2', is: 'ask', refusal: 'no' },
    turn,
    logs('approved,declined'),
  ),
  it(
    'stats advises, and counts its own questions apart',
    TODO,
    [1, 2, 3, 4, 5].flatMap((i) => [turn, saves(`${i}.ts`, 'TODO'), stop]),
    { bash: 'hookify trust', is: 'ask' },
    { cli: ['stats'], prints: ['5 firings', 'ignored 5 times of 5. Make it a block', 'itself asked you 1 time'] },
  ),
  it("one session's log", FOO, blocks('foo old'), { newSession: true }, blocks('foo new'), {
    cli: ['log', '--session', 'last'],
    prints: 'foo new',
    notPrints: 'foo old',
  }),
  it(
    'the report escapes all text, and overwrites only a report',
    { ...rule(`${BLOCK}command: foo`, 'MSG <b1>'), 'CLAUDE.md': '- No <b2> here.', 'a.html': 'mine' },
    blocks('foo "<b3>"'),
    { cli: ['report'] },
    { cli: ['report'] },
    {
      check: (_, box) =>
        box.read('hookify-report.html').match(/&#60;b\d/g).length >= 3 && !/<b\d/.test(box.read('hookify-report.html')),
    },
    { cli: ['report', '--out', 'a.html'], exit: 1 },
    holds('a.html', 'mine'),
  ),
]);

test('the report of a full log and 200 rules is under 1 MB', () => {
  expect(fs.statSync(sampleReport(sandbox().base, { rules: 200, firings: 7000 })).size).toBeLessThan(1e6);
});

test.skipIf(spawnSync('chromium', ['--version']).status !== 0)(
  'in Chromium, the report fits a narrow screen and its links lead somewhere',
  () => {
    const { base } = sandbox();
    const page = fs.readFileSync(sampleReport(base, { rules: 5 }), 'utf8').replaceAll('<details', '<details open');
    const measure = `const d = frames[0].document; document.title = [d.documentElement.scrollWidth <= 360, [...d.links].every((a) => d.getElementById(a.hash.slice(1))), d.querySelectorAll('svg').length]`;
    const framed = page.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
    fs.writeFileSync(
      `${base}/frame.html`,
      `<title></title><body onload="${measure}"><iframe width="360" srcdoc="${framed}"></iframe>`,
    );
    expect(chromium(base, '--virtual-time-budget=5000', '--dump-dom', `${base}/frame.html`)).toContain(
      '<title>true,true,5</title>',
    );
  },
  60_000,
);
