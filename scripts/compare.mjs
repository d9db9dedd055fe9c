// Compares the matches of `hookify check` with those of ast-grep's own command, on real files.
// Usage: npm run compare -- DIR…
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PLUGIN_ROOT } from '../test/support/claude.mjs';
import { npmPackage } from '../test/support/on-demand.mjs';

const MOST_FILES = 400;
const LARGEST_BYTES = 200_000;
/** Each is a rule that both take; or ours, and the same in the form that ast-grep needs. */
const RULES = {
  ts: [
    [{ pattern: '$A.push($$$)' }],
    [{ pattern: 'throw new Error($$$)' }],
    [{ pattern: '$A as $B' }],
    [{ kind: 'predefined_type', regex: '^any$' }],
    [{ kind: 'return_statement', inside: { kind: 'if_statement', stopBy: 'end' } }],
  ],
  py: [
    [{ pattern: 'isinstance($$$)' }],
    [{ pattern: 'raise $E($$$)' }],
    [{ pattern: 'def $NAME($$$)' }, { kind: 'function_definition' }],
    [{ kind: 'except_clause', has: { kind: 'pass_statement', stopBy: 'end' } }],
  ],
  go: [
    [
      { pattern: 'fmt.Errorf($$$)' },
      { pattern: { context: 'func f() { fmt.Errorf($$$) }', selector: 'call_expression' } },
    ],
    [{ pattern: 'if err != nil { $$$ }' }],
    [{ kind: 'function_declaration', regex: '^func [A-Z]', not: { has: { kind: 'return_statement', stopBy: 'end' } } }],
  ],
};

const { version } = JSON.parse(fs.readFileSync(path.join(PLUGIN_ROOT, 'node_modules/@ast-grep/wasm/package.json')));
const binary = `@ast-grep/cli-${process.platform}-${process.arch}${process.platform === 'linux' ? '-gnu' : ''}`;
const astGrep = path.join(npmPackage(`${binary}@${version}`), binary, 'ast-grep');
const found = process.argv.slice(2).flatMap((dir) =>
  execFileSync('find', [dir, '-type', 'f', '-size', `-${LARGEST_BYTES}c`], {
    encoding: 'utf8',
    maxBuffer: 1e9,
  }).split('\n'),
);

for (const [language, rules] of Object.entries(RULES)) {
  const cwd = fs.mkdtempSync(path.join(tmpdir(), 'compare-'));
  const json = (program, args) =>
    JSON.parse(spawnSync(program, args, { cwd, env: { PATH: process.env.PATH, HOME: cwd }, maxBuffer: 1e9 }).stdout);
  const all = found.filter((file) => file.endsWith(`.${language}`) && !file.endsWith('.d.ts')).sort();
  const files = all.filter((_, i) => i % Math.ceil(all.length / MOST_FILES) === 0);
  for (const [i, file] of files.entries()) fs.copyFileSync(file, path.join(cwd, `${i}-${path.basename(file)}`));
  execFileSync('git', ['init', '-q'], { cwd });
  fs.mkdirSync(path.join(cwd, '.claude'));

  for (const [ours, theirs = ours] of rules) {
    const indented = Object.entries(ours).map(([key, value]) => `\n  ${key}: ${JSON.stringify(value)}`);
    fs.writeFileSync(
      path.join(cwd, '.claude/hookify.r.md'),
      `---\nevent: file\nadds_code:${indented.join('')}\n---\nx`,
    );
    const inline = JSON.stringify({ id: 'r', language, rule: theirs });
    const places = [
      json(process.execPath, [path.join(PLUGIN_ROOT, 'dist/cli.cjs'), 'check', '--json']).map(
        ({ file, line }) => `${file}:${line}`,
      ),
      json(astGrep, ['scan', '--inline-rules', inline, '--json']).map(
        ({ file, range }) => `${file}:${range.start.line + 1}`,
      ),
    ].map((list) => new Set(list));
    const differing = [...places[0], ...places[1]].filter((place) => !places.every((set) => set.has(place)));
    if (differing.length > 0 || places[1].size === 0) process.exitCode = 1;
    console.log(
      `${files.length} .${language} files, ${JSON.stringify(ours)}: ${places[0].size} lines against ${places[1].size}`,
      ...differing.slice(0, 5),
    );
  }
  fs.rmSync(cwd, { recursive: true });
}
