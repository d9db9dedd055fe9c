// Harmless lines are run in a scratch repository, and what changed is held against what was foretold.
import { deepStrictEqual, ok } from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';

import { mayWrite } from '../../../src/engine/changes/may-touch.ts';
import { toEvent } from '../../../src/hosts/claude/payload.ts';
import { machineFacts } from '../../../src/world/machine-facts.ts';

const FILES = ['a.txt', 'b.txt', 'c d.txt', 'dir/e.txt', 'dir/f.md', 'dir/sub/g.txt'];
const pick = (...options) => fc.constantFrom(...options);
const source = pick('a.txt', '"c d.txt"', 'dir/e.txt', './dir/../b.txt');
const target = fc.oneof(source, pick('new.txt', 'dir/new.txt', "'n w'", '"$F"'));
const several = fc.oneof(source, pick('*.txt', 'dir/*', '{a,b}.txt', 'dir/*/?.txt', '[ab].txt'));
const spell = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw(strings, ...values));
const command = fc.oneof(
  spell`echo ${pick('new', '-n new', '"a  b"', '-e "a\\nb"')} ${pick('>', '>>', '>|', '1>')} ${target}`,
  spell`printf '%s\n' one two | tee ${pick('', '-a')} ${target} > /dev/null`,
  spell`(cat ${pick('>', '>>')} ${target} <<'E'${pick('\nline $x\nE\n')})`,
  spell`{ echo a; echo b; } > ${target}`,
  spell`sed ${pick('-i', '-i.bak', '-E -i -e', '-n')} s/old/new/ ${several}`,
  spell`cp ${source} ${fc.oneof(target, pick('dir', 'dir/sub/'))}`,
  spell`cp -r ${pick('dir', 'dir/.', 'dir/sub')} ${pick('copy', 'copy/')}`,
  spell`mv ${fc.oneof(source, pick('dir/sub'))} ${pick('moved', 'dir/moved')}`,
  spell`rm ${pick('-f', '-rf')} ${several}`,
  spell`touch ${target}`,
  spell`dd if=b.txt of=${target} status=none`,
  spell`(cd dir && echo x > ${pick('e.txt', '../a.txt', 'sub/h')})`,
  spell`sh -c 'echo x >> ${pick('a.txt', 'dir/new.txt')}'`,
  spell`${pick('cat', 'grep old', 'wc -l <', 'ls', 'echo rm')} ${source}`,
  spell`ls *.txt | xargs ${pick('touch', 'sed -i s/old/new/')}`,
  spell`for f in a.txt; do echo x ${pick('>', '>>')} "$f"; done`,
);
export const line = fc
  .array(command, { minLength: 1, maxLength: 2 })
  .map((commands) => `F=b.txt; ${commands.join(' && ')}`);

function stateOf(dir) {
  const names = fs.readdirSync(dir, { recursive: true }).filter((name) => fs.statSync(path.join(dir, name)).isFile());
  return new Map(
    names.map((name) => [
      path.join(dir, name),
      { text: fs.readFileSync(path.join(dir, name), 'utf8'), time: fs.statSync(path.join(dir, name)).mtimeMs },
    ]),
  );
}

function tryLine(command, dir) {
  for (const name of FILES) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), `old ${name}\n`);
    fs.utimesSync(path.join(dir, name), 1, 1);
  }
  const before = stateOf(dir);
  const tracked = (at) => [...before.keys()].filter((file) => file === at || file.startsWith(`${at}/`));
  const facts = machineFacts(dir, { disk: { ...machineFacts(dir).disk, tracked } });
  const event = toEvent({ hook_event_name: 'PreToolUse', tool_name: 'Bash', tool_input: { command } }, dir);
  const { changes, open } = facts.effects(event);
  const texts = changes.flatMap((change) =>
    change.text === 'exact' && change.kind !== 'delete' ? [[change.path, change.texts().after]] : [],
  );

  const { status } = spawnSync('bash', ['--norc', '-c', command], {
    cwd: dir,
    env: { PATH: process.env.PATH, HOME: dir },
  });
  const after = stateOf(dir);
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
    (file) => JSON.stringify(before.get(file)) !== JSON.stringify(after.get(file)),
  );
  const foretold = changes.map((change) => change.path);
  ok(mayWrite(event) || changed.length === 0, 'the prefilter misses it');
  if (open) return 'open';
  deepStrictEqual(
    changed.filter((file) => !foretold.includes(file)),
    [],
  );
  if (status !== 0) return 'failed';
  // A file that is gone again when the line ends has been written all the same.
  deepStrictEqual(foretold.filter((file) => before.has(file) || after.has(file)).sort(), changed.sort());
  for (const [file, text] of texts) deepStrictEqual(after.get(file)?.text ?? text, text);
  return changed.length > 0 ? 'foretold' : 'quiet';
}

export const outcomes = [];

const predicting = fc.property(line, (command) => {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'hookify-lines-')));
  try {
    outcomes.push(tryLine(command, dir));
  } finally {
    fs.rmSync(dir, { recursive: true });
  }
});

export const CHANGE_PROPERTIES = { 'the files that a line changes are predicted': predicting };
