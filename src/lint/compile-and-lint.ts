// From a file's bytes to what it says and what is wrong with it. Never throws: a mistake is a diagnostic on its line.

import { at, isError, unknownEncoding } from '../rules/finding.ts';
import { FILE_MS } from '../rules/open-reader.ts';
import { compileConfig } from '../rules/read/compile-config.ts';
import { compileGates } from '../rules/read/compile-gates.ts';
import { type CompiledRule, compileRule } from '../rules/read/compile-rule.ts';
import type { Compiled, SourceIdentity } from '../rules/source.ts';
import { withCpuLimit } from '../util/cpu-limit.ts';
import { decode } from '../util/encoding.ts';
import { errorText } from '../util/errors.ts';
import { lintStrayFile } from './lint-misplaced.ts';
import { lintRule } from './lint-rule.ts';

/** Undefined if it takes longer than the limit: a file that is built to stall the readers must not hang the hook. */
export function compileAndLint(source: SourceIdentity, bytes: Buffer, limitMs = FILE_MS): Compiled | undefined {
  const compiled = readAndLint(source, bytes, limitMs);
  delete compiled?.read;
  return compiled;
}

/** The same, with what a rule was read from, for a closer look. */
export function readAndLint(source: SourceIdentity, bytes: Buffer, limitMs = FILE_MS): CompiledRule | undefined {
  try {
    let compiled: CompiledRule | undefined;
    withCpuLimit(limitMs, () => {
      compiled = lintBytes(source, bytes);
    });
    return compiled;
  } catch (fault) {
    const message = `the file cannot be read: ${errorText(fault)}.`;
    return { diagnostics: [at(1).error('unreadable-file', message, 'Simplify it, or remove it.')] };
  }
}

function lintBytes(source: SourceIdentity, bytes: Buffer): CompiledRule {
  const { text, doubtAt } = decode(bytes);
  const compiled = compileText(source, text);
  const { read, rule, config, gates, diagnostics: found = [] } = compiled;
  const isInDoubt = doubtAt !== undefined && (rule || config || gates);
  const isInUse = read && read.rule.events.length > 0 && !found.some(isError);
  const diagnostics = [
    ...(isInDoubt ? [unknownEncoding(text, doubtAt)] : []),
    ...found,
    ...(isInUse ? lintRule(read) : []),
  ];
  return { ...compiled, diagnostics: diagnostics.length > 0 ? diagnostics : undefined };
}

function compileText(source: SourceIdentity, text: string): CompiledRule {
  const { kind, name } = source;
  if (kind === 'config') return compileConfig(text);
  if (kind === 'gates' || kind === 'plugin-gates') return compileGates(text, kind === 'plugin-gates');
  return kind === 'stray' ? { diagnostics: lintStrayFile(name, text) } : compileRule(source, text);
}
