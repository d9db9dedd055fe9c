import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sandbox } from '../support/harness.mjs';
import { perform } from '../support/play.mjs';
import { SEED } from '../support/properties/kit.mjs';
import { text } from '../support/say.mjs';

test('a cached run equals a cold one', async () => {
  const keys = fc.constantFrom(
    'pattern: fo+',
    'pattern: (',
    'command: git push -f',
    'paths: "*.pem"',
    'pattern: é\\b',
    'pattern: x\nenabled: no',
    'run: true',
  );
  const file = fc
    .tuple(keys, fc.constantFrom('warn', 'block', 'ask', 'context'))
    .map(([key, action]) => text(`event: bash\n${key}\naction: ${action}`, '{{match}}'));
  const files = fc.dictionary(
    fc.constantFrom(
      '.claude/hookify.a.md',
      '.claude/hookify.a.local.md',
      '.claude/hookify/a.md',
      '~/.claude/hookify.b.md',
    ),
    file,
    { minKeys: 1 },
  );
  const property = fc.asyncProperty(files, files, async (first, second) => {
    const box = sandbox(first);
    const run = () => perform(box, { newSession: true, bash: 'foo é; git push -f a.pem', beforeOnly: true });
    await run();
    box.put(second);
    const [partlyCached, cached] = [await run(), await run()];
    box.put({ '~/.claude/hookify-state': null });
    const cold = await run();
    expect([partlyCached, cached]).toEqual([cold, cold]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 10 });
});
