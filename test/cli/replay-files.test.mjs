import { cases } from '../support/harness.mjs';
import { conditions, FILE_BLOCK, it, json, rule } from '../support/say.mjs';

const wrote = (content, response) => ({ tool: 'Write', input: { file_path: 'a.ts', content }, response });
const hits = (count, unjudged) => ({
  cli: ['replay', '--json'],
  check: (seen) => json(seen).hits.length === count && json(seen).unjudged.join() === unjudged,
});

cases([
  it(
    'replay sees the files of past shell lines',
    {},
    { bash: 'echo x > locked/a' },
    { bash: 'cat locked/a' },
    { bash: 'python3 -c "go()"', response: { bashEditDiff: { changedFiles: ['locked/b'] } } },
    { put: rule(`${FILE_BLOCK}paths: locked/**`) },
    hits(2, ''),
  ),
  it(
    'replay takes the earlier text from the result',
    {},
    wrote('any', { type: 'create' }),
    wrote('any!', { type: 'update', originalFile: 'any' }),
    { put: rule(`${FILE_BLOCK}adds: any`) },
    hits(1, ''),
  ),
  it(
    'replay says which rules it could not judge',
    {},
    { bash: 'sed -i s/a/any/ a.ts' },
    {
      put: {
        ...rule(`${FILE_BLOCK}adds: any`),
        ...rule(FILE_BLOCK + conditions(['changes.lines', 'greater_than', 9]), 'M', 'c'),
      },
    },
    hits(0, 'c,r'),
    { cli: ['replay'], prints: ['c could not be judged at all', 'r could not be judged on 1 call'] },
  ),
]);
