import { dirname, sep } from 'node:path';
import { describeExample, runExamples } from '../prove/run-examples.ts';
import { describeFinding, tuned } from '../rules/finding.ts';
import { loadRulebook } from '../rules/load-rulebook.ts';
import { realPath } from '../util/files.ts';
import { compileAndLint } from './compile-and-lint.ts';
import { lintRulebook, lintRuleSource } from './lint-deep.ts';

/** What lint and the examples find in a file that Claude has just saved; '' if nothing, or if it is not hookify's. */
export async function lintOnSave(path: string, cwd: string): Promise<string> {
  const holder = path.lastIndexOf(`${sep}.claude${sep}`);
  const book = loadRulebook(holder < 0 ? dirname(path) : path.slice(0, holder), {
    compile: compileAndLint,
    projectDir: cwd,
  });
  const real = realPath(path);
  const source = book.sources.find(({ file }) => realPath(file) === real);
  if (!source) return '';
  const findings = tuned(lintRulebook(book, [source]), book.config.lint).filter(({ file }) => file === source.file);
  const linted = lintRuleSource(source);
  const results = linted && !linted.isBroken ? await runExamples(linted.rule, linted.examples) : [];
  const problems = [
    ...findings.map((finding) => describeFinding(finding, book.places.project)),
    ...results
      .filter(({ ok }) => !ok)
      .map((result) => `The example on line ${result.line} ${describeExample(result)}.`),
  ];
  return problems.length > 0 ? `The file that you saved needs fixing:\n${problems.join('\n')}` : '';
}
