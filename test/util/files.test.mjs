import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writeAtomic } from '../../src/util/files.ts';
import { updateFile } from '../../src/util/update-file.ts';
import { sandbox } from '../support/harness.mjs';

test.each([
  ['writeAtomic', (file) => writeAtomic(file, 'new')],
  ['updateFile', (file) => updateFile(file, () => 'new')],
])('%s leaves a reader that has the file open with the whole old text', (_, write) => {
  const box = sandbox({ a: 'old' });
  const reader = fs.openSync(box.path('a'));
  write(box.path('a'));
  expect([fs.readFileSync(reader, 'utf8'), box.read('a')]).toEqual(['old', 'new']);
  fs.closeSync(reader);
});

test("updateFile keeps a file's permissions, and leaves no other file behind", () => {
  const box = sandbox({ 'dir/a': { script: 'true' } });
  updateFile(box.path('dir/a'), () => 'new');
  expect(fs.statSync(box.path('dir/a')).mode & 0o777).toBe(0o755);
  expect(fs.readdirSync(box.path('dir'))).toEqual(['a']);
});

test('updateFile clears away the draft of an editor that was killed', () => {
  const { pid } = spawnSync('true');
  const box = sandbox({ 'dir/a': 'old', [`dir/.a.${pid}-x.editing`]: 'ha' });
  updateFile(box.path('dir/a'), (bytes) => `${bytes}er`);
  expect([fs.readdirSync(box.path('dir')), box.read('dir/a')]).toEqual([['a'], 'older']);
});

test('an update that throws leaves neither a file nor its folder', () => {
  const box = sandbox();
  expect(() => updateFile(box.path('dir/a'), () => JSON.parse('{'))).toThrow('JSON');
  expect(fs.existsSync(box.path('dir'))).toBe(false);
});
