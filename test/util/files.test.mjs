import fs from 'node:fs';
import { expect, test } from 'vitest';
import { writeAtomic } from '../../src/util/files.ts';
import { sandbox } from '../support/harness.mjs';

test('writeAtomic leaves a reader that has the file open with the whole old text', () => {
  const box = sandbox({ a: 'old' });
  const reader = fs.openSync(box.path('a'));
  writeAtomic(box.path('a'), 'new');
  expect([fs.readFileSync(reader, 'utf8'), box.read('a')]).toEqual(['old', 'new']);
  fs.closeSync(reader);
});

test("writeAtomic keeps a file's permissions, and leaves no other file behind", () => {
  const box = sandbox({ 'dir/a': { script: 'true' } });
  writeAtomic(box.path('dir/a'), 'new');
  expect(fs.statSync(box.path('dir/a')).mode & 0o777).toBe(0o755);
  expect(fs.readdirSync(box.path('dir'))).toEqual(['a']);
});
