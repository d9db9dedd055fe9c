import { displayPath } from '../hosts/claude/dirs.ts';
import { lineAt } from '../util/text.ts';

export interface Finding {
  file: string;
  line: number;
  severity: 'error' | 'warning';
  code: LintCode;
  /** The cause. */
  message: string;
  /** The next step. */
  fix: string;
  /** A warning that the user hears of in the session, as for errors, and not only from lint. */
  urgent?: boolean;
}

/** A finding whose file the caller knows. */
export type Diagnostic = Omit<Finding, 'file'>;

export const LINT_CODES = [
  'unreadable-file',
  'unknown-encoding',
  'bad-frontmatter',
  'bad-value',
  'unknown-event',
  'unknown-key',
  'unknown-action',
  'unknown-operator',
  'invalid-regex',
  'bad-code',
  'missing-field',
  'nothing-to-match',
  'never-matches',
  'action-not-possible',
  'risky-allow',
  'undeliverable-context',
  'regex-under-literal',
  'path-as-content',
  'reads-not-guarded',
  'slow-regex',
  'dead-path',
  'stale-source',
  'brittle-rule',
  'conflicting-rules',
  'near-miss-name',
  'too-many-rules',
  'bad-config',
  'not-applied',
  'bad-gates',
  'bad-settings',
  'bad-matcher',
  'bad-hook-shape',
  'missing-script',
  'unset-variable',
  'timeout-in-ms',
  'exit-does-not-block',
  'needs-bash',
  'dead-permission',
  'unread-file',
  'misplaced-component',
  'bad-manifest',
  'bad-mcp-config',
  'unregistered-plugin',
] as const;
export type LintCode = (typeof LINT_CODES)[number];

type Say<T> = (code: LintCode, message: string, fix: string) => T;

/** Makes diagnostics at one place. `urgent` makes a warning that the user also hears of in the session. */
export type Reporter<T = Diagnostic> = Record<'error' | 'warning' | 'urgent', Say<T>>;

export function at(line: number): Reporter {
  return reporterFor({ line });
}

export function atFile(file: string, line = 1): Reporter<Finding> {
  return reporterFor({ file, line });
}

function reporterFor<T extends { line: number }>(place: T): Reporter<T & Diagnostic> {
  return {
    error: (code, message, fix) => ({ ...place, severity: 'error', code, message, fix }),
    warning: (code, message, fix) => ({ ...place, severity: 'warning', code, message, fix }),
    urgent: (code, message, fix) => ({ ...place, severity: 'warning', code, message, fix, urgent: true }),
  };
}

export function unknownEncoding(text: string, offset: number): Diagnostic {
  const message = 'the file is not UTF-8, and this line does not read well as Windows-1252.';
  return at(lineAt(text, offset)).urgent('unknown-encoding', message, 'Save it as UTF-8.');
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

/** Applies the `lint` setting of the config. */
export function tuned(findings: readonly Finding[], levels: Record<string, Finding['severity'] | 'off'>): Finding[] {
  return findings.flatMap((finding) => {
    const severity = levels[finding.code] ?? finding.severity;
    return severity === 'off' ? [] : [{ ...finding, severity }];
  });
}

/** `file:line: cause`, and the fix on the next line. */
export function describeFinding({ file, line, message, fix }: Finding, project: string): string {
  return `${displayPath(file, project)}:${line}: ${message}\n${fix}`;
}

export function inFile(file: string, found: Iterable<Diagnostic>): Finding[] {
  return [...found].map((diagnostic) => ({ file, ...diagnostic }));
}
