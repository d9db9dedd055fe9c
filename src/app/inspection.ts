// A closer look at rule files than loading takes: their examples, and regexes that can run away.
import { allConditions, type Regex, type Rule } from '../engine/rule.ts';
import { type Finding, inFile, isError, type Remark, warning } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load.ts';
import { compileRule, guarded } from '../rules/read/compile.ts';
import { type Example, readExamples } from '../rules/read/examples.ts';
import { readSource, type Source } from '../rules/source.ts';
import { admitScripts } from '../run/scripts.ts';
import { decode } from '../util/encoding.ts';
import { nearest } from '../util/nearest.ts';
import { excerpt } from '../util/text.ts';
import { canRunAway } from './slow-regex.ts';

export interface Inspected {
  rule: Rule;
  examples: Example[];
  findings: Finding[];
  isBroken: boolean;
}

/** `source` says where the text is, or would be, saved. Undefined if it is no rule, or defeats the reader. */
export function inspectText(text: string, { kind, name, file, scope, place }: Source): Inspected | undefined {
  const { read, remarks = [] } = guarded(() => compileRule(kind, name, text));
  if (!read) return undefined;
  const { rule, keys, lines } = read;
  const slow = (regexes: Regex[], line: number): Remark[] =>
    regexes
      .filter(canRunAway)
      .map(({ text }) =>
        warning(
          line,
          'slow-regex',
          `"${excerpt(text, 80)}" can take minutes on a short text, as a repeated group matches the same text in many ways.`,
          'Remove the inner or the outer repetition.',
        ),
      );
  const examples = readExamples(keys, remarks);
  remarks.push(...slow(rule.pattern ?? [], keys.line('pattern')));
  for (const condition of allConditions(rule)) {
    if (condition.operator === 'regex_match') remarks.push(...slow(condition.regexes, lines.get(condition) ?? 1));
  }
  return {
    rule: { ...rule, scope, file, root: place.root },
    examples,
    findings: inFile(file, remarks),
    isBroken: remarks.some(isError),
  };
}

export function inspectSource(source: Source): Inspected | undefined {
  const read = ['rule', 'maybe-rule', 'context'].includes(source.kind) ? readSource(source.file) : undefined;
  return read && 'bytes' in read ? inspectText(decode(read.bytes).text, source) : undefined;
}

/** A name under `disable` may be that of a rule in another project or clone, so only a near miss is reported. */
function misspelledNames({ config, entries }: Rulebook): Finding[] {
  const names = entries.map(({ rule }) => rule.name);
  return config.disable.flatMap(({ name, line, source }) => {
    const meant = !names.includes(name) && nearest(name, names);
    return meant
      ? inFile(source.file, [
          warning(line, 'bad-config', `there is no rule "${name}" to disable.`, `Did you mean "${meant}"?`),
        ])
      : [];
  });
}

/** All that is wrong with the book's own files. `sources` are the ones to look at closely. */
export function lintRulebook(book: Rulebook, sources: readonly Source[] = book.sources): Finding[] {
  admitScripts(book);
  const closer = sources.flatMap((source) => inspectSource(source)?.findings ?? []);
  return [
    ...new Map(
      [...book.findings, ...closer, ...misspelledNames(book)].map((finding) => [
        `${finding.file}:${finding.line}:${finding.message}`,
        finding,
      ]),
    ).values(),
  ];
}
