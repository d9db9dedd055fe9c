import { fileURLToPath } from 'node:url';
import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, commitAll, FILE_BLOCK, it, passes, rule, write } from '../support/say.mjs';

const preload = fileURLToPath(new URL('../support/caseless-disk.cjs', import.meta.url));
const env = { NODE_OPTIONS: `-r ${JSON.stringify(preload)}` };
const lines = (...all) => all.map((bash) => ({ bash, env, beforeOnly: true }));

cases([
  it(
    'on a disk that ignores letter case, a path is what the disk makes of it',
    {
      ...rule(`${FILE_BLOCK}paths: locked/**`),
      ...rule(`${BLOCK}command: rm -r data`, 'MSG', 'c'),
      'locked/k': '',
      'data/k': '',
      'other/k': '',
    },
    commitAll,
    blocks(
      ...lines('rm -r Locked', 'rm LOCKED/K', 'rm Locked/*', 'echo x > Locked/new', 'rm -r Data'),
      write('Locked/k', 'x', { env }),
    ),
    passes(...lines('rm -r Other')),
  ),
  it(
    'a project is found in the Unicode form that the disk has',
    {
      [`${'café'.normalize('NFD')}/.claude/hookify.r.md`]: `---\n${BLOCK}command: rm data/*\n---\nMSG`,
      [`${'café'.normalize('NFD')}/data/k`]: '',
    },
    blocks(...lines('cd café/data && rm k')),
  ),
]);
