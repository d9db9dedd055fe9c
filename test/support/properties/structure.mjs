// The readers of code, data, commit lines, instruction files and locks: on any input, and on inputs as people save them.

import { deepStrictEqual, equal, match, ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { contextFor } from '../../../src/engine/match-context.ts';
import { matchRule } from '../../../src/engine/match-rule.ts';
import { quoteFinder } from '../../../src/engine/quotes.ts';
import { fieldValues } from '../../../src/engine/read-field.ts';
import { commitsIn } from '../../../src/engine/work/work.ts';
import { toEvent } from '../../../src/hosts/claude/payload.ts';
import { readLock } from '../../../src/plugins/pack-copy.ts';
import { readStatements } from '../../../src/prove/statements.ts';
import { once } from '../../../src/util/once.ts';
import { machineFacts } from '../../../src/world/machine-facts.ts';
import { imaginaryDisk } from '../../../src/world/real-disk.ts';
import { compileText, ROOT } from '../engine.mjs';
import { soup } from './kit.mjs';

const factsWith = (files) =>
  machineFacts(ROOT, { realPath: (file) => file, checkout: () => undefined, disk: imaginaryDisk(new Map(files)) });
const call = (tool_name, tool_input, cwd = ROOT) =>
  toEvent({ hook_event_name: 'PreToolUse', tool_name, tool_input }, cwd);

function writing(name, before, content) {
  const file_path = `${ROOT}/${name}`;
  return [call('Write', { file_path, content }), factsWith([[file_path, before]])];
}

const fieldOf = (field, ...change) => fieldValues({ field }, contextFor({ root: ROOT }, ...writing(...change)))?.sort();

/** What editors do to a file without changing its meaning. */
const resaved = fc.constantFrom(
  (text) => text,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => `\ufeff${text}`,
  (text) => text.trimEnd(),
  (text) => `\n\n${text}\n\n`,
);

const CODE = [...'(){}[]<>.,;:="\'`#@\n \t\\😀', '$A', '$$$', '$_', '//', '/*', '=>', 'a', 'f(', '<?php'];
const WORDS = 'def func fn class import from use require export catch if return any #include'.split(' ');
const code = (length) => soup([...CODE, ...WORDS.map((word) => `${word} `)], length);
const extension = fc.constantFrom(...'js ts tsx py go rs java cs c cpp rb php sh css'.split(' '));

const IMPORTS = {
  ts: (name) => `import { a } from '${name}';`,
  js: (name) => `const _${name} = require(\n  "${name}"\n);`,
  py: (name) => `from ${name} import (\n    a,\n)`,
  go: (name) => `import x "${name}"`,
  rs: (name) => `use ${name};`,
  java: (name) => `import ${name};`,
  c: (name) => `#include <${name}>`,
  rb: (name) => `require '${name}'`,
};
const moduleNames = fc.uniqueArray(fc.stringMatching(/^m[a-z]{3,6}\d$/), { maxLength: 4 });

const data = fc.letrec((tie) => ({
  map: fc.dictionary(
    fc.string({ maxLength: 4 }).filter((key) => key !== '<<'),
    tie('value'),
    { maxKeys: 3, noNullPrototype: true },
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.string(), fc.integer(), fc.boolean(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('map'),
  ),
})).map;
const DATA = [...'{}[]:,="\'\n\t #-.&*!|>', 'a', '1', '---', '<<: ', '&x ', '*x', '[[a]]', '__proto__', '1979-05-27'];

const GIT = 'add rm mv reset restore checkout stash commit pop -a -A -N -u -p -- --amend --cached --hard HEAD HEAD~1';
const SHELL = '. .. * src/ a.js src/b.js :!a.js :/ :(icase)x [ $X && || ; | > echo rm mv cp mkdir cd -C';
const gitWord = fc.constantFrom(...`${GIT} ${SHELL}`.split(' '), '&& git', '&& git', "''");

const scratch = once(() => {
  const top = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'readers-')));
  const steps =
    'git init -q && mkdir src && echo a >a.js && echo b >src/b.js && git add . && git commit -qm a && echo c >a.js';
  const who = { GIT_AUTHOR_NAME: 't', GIT_COMMITTER_NAME: 't', EMAIL: 't@example.com' };
  execFileSync('sh', ['-c', steps], { cwd: top, env: { PATH: process.env.PATH, HOME: top, ...who } });
  return top;
});
export const removeScratch = () => fs.rmSync(scratch(), { recursive: true });

const MARKDOWN = ['\n', '\n', '\n\n', '  ', '- ', '1. ', '> ', '# ', '| ', '|---|', '```', '`', '**', '_', '---', '\t'];
const markdown = soup([...MARKDOWN, '<!--', '-->', '<b>', '[ ] ', '@a.md', 'Never ', 'do it.', 'é'], 30);
const statementsOf = (text) => readStatements([`${ROOT}/CLAUDE.md`], ROOT, factsWith([[`${ROOT}/CLAUDE.md`, text]]));

const LOCK = { version: 1, source: 'https://example.com/a.git', ref: 'v1', files: { 'a.md': '0' } };
const damagedLock = fc.oneof(
  fc
    .tuple(fc.constantFrom(...Object.keys(LOCK), 'path'), fc.jsonValue())
    .map(([key, value]) => JSON.stringify({ ...LOCK, [key]: value })),
  fc.nat(80).map((length) => JSON.stringify(LOCK).slice(0, length)),
  fc.json(),
);

export const STRUCTURE_PROPERTIES = {
  'any code pattern is refused with its cause, or can be tried on any file': fc.property(
    code(6),
    extension,
    code(30),
    (pattern, ending, text) => {
      const front = `event: file\npaths: "*.${ending}"\nadds_code: ${JSON.stringify(pattern.replace(/\s/g, ' '))}`;
      const { rule, diagnostics = [] } = compileText(`---\n${front}\n---\nMessage`);
      ok(!diagnostics.some(({ code }) => code === 'unreadable-file'), diagnostics[0]?.message);
      if (diagnostics.some(({ severity, urgent }) => severity === 'error' || urgent)) return;
      const tried = { rule: { ...rule, root: ROOT }, main: 'new_text' };
      match(matchRule(tried, ...writing(`a.${ending}`, '', text + pattern)).kind, /hit|miss/);
      equal(matchRule(tried, ...writing(`a.${ending}`, text + pattern, text + pattern)).kind, 'miss');
    },
  ),

  'a file that is saved unchanged adds no import, whatever it holds': fc.property(
    extension,
    code(30),
    (ending, text) => {
      ok(fieldOf('file.added_imports', `a.${ending}`, '', text).every((name) => typeof name === 'string'));
      deepStrictEqual(fieldOf('file.added_imports', `a.${ending}`, text, text), []);
    },
  ),

  'imports are found however the file is saved': fc.property(
    fc.constantFrom(...Object.keys(IMPORTS)),
    moduleNames,
    resaved,
    (ending, names, save) => {
      const text = save(names.map((name) => `${IMPORTS[ending](name)}\n`).join('\n'));
      deepStrictEqual(fieldOf('file.added_imports', `a.${ending}`, '', text), names.toSorted());
    },
  ),

  'JSON and YAML give the same keys, and reformatting changes none': fc.property(data, resaved, (value, save) => {
    const [json, yaml] = [JSON.stringify(value), stringify(value)];
    deepStrictEqual(
      fieldOf('file.added_keys', 'a.yaml', '', save(yaml)),
      fieldOf('file.added_keys', 'a.json', '', json),
    );
    for (const field of ['added', 'changed', 'removed'])
      deepStrictEqual(fieldOf(`file.${field}_keys`, 'a.json', json, save(JSON.stringify(value, null, '\t'))), []);
  }),

  'any data file has keys or does not parse': fc.property(
    fc.constantFrom('json', 'yaml', 'toml'),
    soup(DATA, 20),
    (ending, text) => {
      const added = fieldOf('file.added_keys', `a.${ending}`, '', text);
      deepStrictEqual(fieldOf('file.removed_keys', `a.${ending}`, text, ''), added);
    },
  ),

  'any line before a commit gives files of the checkout': fc.property(fc.array(gitWord, { maxLength: 10 }), (words) => {
    const [top, command] = [scratch(), `git ${words.join(' ')} && git commit -m x`];
    const [event, facts] = [call('Bash', { command }, top), machineFacts(top)];
    for (const commit of commitsIn(event, facts))
      for (const change of facts.work.commit(event, commit).changes) {
        equal(path.resolve(change.path), change.path);
        ok(change.path.startsWith(`${top}/`), change.path);
        change.texts();
      }
  }),

  'each statement of an instruction file can be quoted, with any line ends': fc.property(markdown, (text) => {
    const statements = statementsOf(text);
    for (const { text: words } of statements) ok(quoteFinder(text)(words.split('\n')[0]), words);
    deepStrictEqual(statementsOf(text.replace(/\r?\n/g, '\r\n')), statements);
  }),

  'a damaged lock is refused by name': fc.property(damagedLock, (text) => {
    const dir = path.join(scratch(), '.git');
    fs.writeFileSync(path.join(dir, 'pack.lock.json'), text);
    let lock;
    try {
      lock = readLock(dir);
    } catch (error) {
      return void match(error.message, /pack\.lock\.json (?:is damaged|was written by a newer)/);
    }
    deepStrictEqual([lock.version, typeof lock.source, typeof (lock.ref ?? '')], [1, 'string', 'string']);
  }),
};
