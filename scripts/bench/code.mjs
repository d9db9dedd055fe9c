// Rules on code: an edit that needs no parse, edits that do, and the memory of `check`.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { base, CLI, empty, HOOK, median, PAIRS, peakMb, project, put, report, run } from './kit.mjs';

const RULE = '---\nevent: file\npaths: "*.ts"\nadds_code: console.log($$$)\naction: block\n---\nx';
const REGEX_RULE = RULE.replace('adds_code: console.log($$$)', 'adds: console\\.log');

/** Ten lines of ordinary TypeScript. */
const part = (i, logger) => `export async function load${i}(id: string, options: Options = {}): Promise<Item[]> {
  const response = await fetch(\`/items/\${id}\`, { ...options, method: 'GET' });
  if (!response.ok) {
    ${logger}('failed', id, response.status);
    throw new Error('not found');
  }
  const items = (await response.json()) as Item[];
  return items.filter((item) => item.count > ${i}).map(({ name }) => ({ name }));
}

`;
const source = (lines, logger) => Array.from({ length: lines / 10 }, (_, i) => part(i, logger)).join('');

function timeEdit({ rule = RULE, lines, logger, added }) {
  const where = project({ 'hookify.r.md': rule });
  const file_path = put(path.relative(base, path.join(where.cwd, 'a.ts')), source(lines, logger));
  const old_string = `  return items.filter((item) => item.count > ${lines / 20})`;
  const tool_input = { file_path, old_string, new_string: `  ${added}\n${old_string}` };
  const payload = JSON.stringify({
    session_id: 's',
    cwd: where.cwd,
    hook_event_name: 'PreToolUse',
    tool_name: 'Edit',
    tool_input,
  });
  const ratios = Array.from({ length: PAIRS + 2 }, () => {
    const { ms, stdout } = run([HOOK], where, payload);
    if (stdout.includes('deny') !== added.includes('console')) throw new Error(`unexpected answer "${stdout}"`);
    return ms / run([empty], where).ms;
  });
  return median(ratios.slice(2));
}

export function measureCode() {
  const unparsed = { lines: 300, logger: 'warn', added: 'f();' };
  const [withCode, withRegex] = [RULE, REGEX_RULE].map((rule) => timeEdit({ ...unparsed, rule }));
  report("An edit whose file lacks a code rule's words, against a regex rule", withCode / withRegex, 1.1);
  for (const [lines, limit] of [
    [300, 6],
    [6000, 10],
  ]) {
    const ratio = timeEdit({ lines, logger: 'console.log', added: 'console.log(items);' });
    report(`An edit that is parsed, in ${lines} lines, against an empty start`, ratio, limit);
  }
  const [few, many] = [200, 2000].map((count) => {
    const where = project({ 'hookify.r.md': RULE });
    where.env.PATH = process.env.PATH;
    spawnSync('sh', ['-c', 'rm -r .git && git init -q'], where);
    for (let i = 0; i < count; i++)
      put(path.relative(base, path.join(where.cwd, `f${i}.ts`)), source(100, 'console.dialog'));
    return peakMb([CLI, 'check'], where);
  });
  report(`The memory of check on 2,000 parsed files (${many.toFixed(0)} MB), against 200`, many / few, 1.5);
}
