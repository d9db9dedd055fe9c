import { equal } from 'node:assert';
import fc from 'fast-check';
import { compiled, judge, ROOT } from '../engine.mjs';
import { text } from '../say.mjs';

const RULES = [
  'command: rm -rf node_modules|dist',
  'command: rm -r build/*',
  'command: git push origin topic',
  'command: [git diff, npm test, cd]',
  'command: cat !*.pem',
  'command: head\npaths: [docs/**, !docs/private/**]',
  'command: touch a ...\nunless: [{field: command, operator: contains, pattern: secret}]',
].map((keys, i) => compiled(text(`event: bash\naction: allow\n${keys}`), `r${i}`));

const APPROVED = [
  'rm -rf dist',
  'rm -r build/a',
  'git push origin topic',
  'npm test',
  'cat a',
  'head docs/a',
  'touch a b',
];
/** Each is an approved command, but for one thing that no rule names. */
const OVERREACHING = [
  ...['rm -rf dist src', 'rm -rf src', 'rm -r build/../src', 'git push origin topic main', 'git push -f origin topic'],
  ...['npm test > out', 'A=1 npm test', 'cat b.pem', 'head docs/private/a', 'head docs/a ~/a', 'touch a secret'],
];
const OPERANDS = ['dist', 'node_modules', 'build/a', 'topic', 'origin', 'docs/a', 'a', '...', '2>/dev/null', '--'];
const SPELLINGS = [
  (word) => word,
  (word) => `"${word}"`,
  (word) => `./${word}`,
  (word) => `x/../${word}`,
  (word) => `${ROOT}/${word}`,
];

const some = (choices) => fc.array(fc.constantFrom(...choices), { maxLength: 3 });
const operator = fc.constantFrom(' && ', '; ', ' | ', ' || ', '\n');
const decision = async (line) => (await judge(RULES, line)).decision;

export const APPROVAL_PROPERTIES = {
  'a line of approved commands is approved': fc.asyncProperty(some(APPROVED), operator, async (commands, between) =>
    equal(await decision(['git diff', ...commands].join(between)), 'allow'),
  ),

  'adding operands, commands or spellings never gets an unapproved command approved': fc.asyncProperty(
    fc.record({
      command: fc.constantFrom(...OVERREACHING),
      respell: fc.constantFrom(...SPELLINGS),
      operands: some(OPERANDS),
      before: some(APPROVED),
      after: some(APPROVED),
      between: operator,
    }),
    async ({ command, respell, operands, before, after, between }) => {
      const respelled = command.replace(/(?<= )[\w./]+$/, respell);
      equal(await decision([...before, [respelled, ...operands].join(' '), ...after].join(between)), 'none');
    },
  ),
};
