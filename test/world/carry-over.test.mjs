import { expect, test } from 'vitest';
import { findLinks } from '../../src/engine/find-links.ts';
import { cases } from '../support/harness.mjs';
import { config, edit, it, json, mine, quiet, saves, start } from '../support/say.mjs';

const ON = config('packs: [sessions]');
const work = (prompt, ...more) => [
  { prompt },
  saves('src/cart.ts'),
  ...more,
  { stop: 'Tax is still to do.' },
  { newSession: true },
];
const switchTo = (branch) => ({ put: { '.git/HEAD': `ref: refs/heads/${branch}\n` } });
const TOKEN = `ghp_${'a1'.repeat(18)}`;

cases([
  it(
    'a new or cleared session gets the last one on its branch, without secrets',
    ON,
    work('first'),
    work(`fix the cart with ${TOKEN}`, { bash: 'npm test', fails: '1 failed' }),
    {
      ...start(),
      model: ['fix the cart', 'Changed: src/cart.ts', 'Tests: failed', 'Tax is still', 'claude --resume '],
      notModel: ['first', 'a1a1'],
      notUser: 'cart',
    },
    { ...start('clear'), model: 'fix the cart' },
    quiet(start('resume'), start('compact'), switchTo('other'), start()),
  ),
  it(
    'a session that ends in mid-turn leaves a summary too, with the last reply that it had',
    ON,
    { prompt: 'one' },
    { stop: 'Half done.' },
    { prompt: 'two' },
    { event: 'SessionEnd', fields: { reason: 'clear' } },
    { newSession: true },
    { ...start('clear'), model: ['And later: two', 'Half done.'] },
  ),
  it(
    'a session in which nothing happened displaces none',
    ON,
    work('fix the cart'),
    { event: 'SessionEnd', fields: { reason: 'other' } },
    { newSession: true },
    { ...start(), model: 'fix the cart' },
  ),
  it(
    'each ticket brings its session once, on any branch',
    ON,
    work('fix SHOP-42'),
    work('look at SHOP-7'),
    switchTo('other'),
    quiet({ prompt: 'SHOP-4, in UTF-8' }),
    { prompt: 'go on with SHOP-42', model: 'fix SHOP-42' },
    quiet({ prompt: 'SHOP-42 again' }),
    { prompt: 'and SHOP-7', model: 'look at SHOP-7' },
    { stop: 'Done.' },
    quiet({ prompt: 'SHOP-7, which is now our own' }),
  ),
  it(
    'a prompt that is refused does not use up its link',
    { ...ON, ...mine('event: prompt\naction: block\npattern: rude') },
    work('fix SHOP-42'),
    { prompt: 'rude SHOP-42', is: 'block' },
    { prompt: 'SHOP-42', model: 'fix SHOP-42' },
  ),
  it(
    'a summary of a long session fits in 2,000 characters',
    ON,
    Array.from({ length: 20 }, (_, i) => [
      { prompt: `${i} ${'word '.repeat(300)}` },
      edit(`${'folder/'.repeat(8)}${i}.ts`),
    ]).flat(),
    { stop: `Finally, ${'word '.repeat(900)}` },
    {
      cli: ['sessions', '--json'],
      check: (seen) => json(seen)[0].summary.length <= 2000 && json(seen)[0].summary.includes('Finally'),
    },
  ),
  it(
    'sessions lists them, and leaves out those that are 30 days idle',
    ON,
    work('fix SHOP-42'),
    {
      cli: ['sessions', '--json'],
      check: (seen) => Object.keys(json(seen)[0]).join() === 'session,time,branch,links,summary',
    },
    { cli: ['sessions'], prints: ['main  SHOP-42', 'Tax is still'] },
    { sh: 'find ~/.claude/hookify-state/summaries -exec touch -t 202001010000 {} +' },
    { cli: ['sessions'], prints: 'No session' },
    quiet(start(), { prompt: 'SHOP-42' }),
  ),
  it(
    'nothing is kept unless a rule would carry it',
    config('packs: [quality]'),
    { prompt: 'a' },
    { stop: 'Done.' },
    { cli: ['sessions'], prints: 'No session' },
  ),
  it(
    'compacting is advised after 50 edits, and then every 25',
    ON,
    [49, 24].flatMap((count) => [...quiet(...Array(count).fill(edit('a.ts'))), { ...edit('a.ts'), user: '/compact' }]),
  ),
]);

test.each([
  ['see PROJ-123, (AB2-9) and PROJ-123.', ['PROJ-123', 'AB2-9']],
  ['UTF-8, SHA-256, ISO-8601, CVE-2024-1234, GPL-3.0, GPT-4, x-ABC-1, proj-1', []],
  ['https://github.com/Acme/app/pull/12/files#diff-1', ['https://github.com/acme/app/pull/12']],
  ['<https://git.example.com/a/b/c/-/merge_requests/3>', ['https://git.example.com/a/b/c/merge_requests/3']],
  ['https://github.com/acme/app/issues and https://example.com/docs/12', []],
  [
    'https://acme.slack.com/archives/C01/p1700000099000100?thread_ts=1700000000.123456&cid=C01',
    ['https://acme.slack.com/archives/C01/p1700000000123456'],
  ],
])('the links in %j are %j', (text, links) => expect(findLinks(text)).toEqual(links));
