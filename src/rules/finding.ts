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
export type Remark = Omit<Finding, 'file'>;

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

type Problem = Pick<Finding, 'line' | 'message' | 'fix'>;

export function error(code: LintCode, { line, message, fix }: Problem): Remark {
  return { line, severity: 'error', code, message, fix };
}

export function warning(code: LintCode, { line, message, fix }: Problem): Remark {
  return { line, severity: 'warning', code, message, fix };
}

export function encodingRemark(text: string, at: number): Remark {
  const message = 'the file is not UTF-8, and this line does not read well as Windows-1252.';
  return urgent(warning('unknown-encoding', { line: lineAt(text, at), message, fix: 'Save it as UTF-8.' }));
}

export function urgent(remark: Remark): Remark {
  return { ...remark, urgent: true };
}

export function isError({ severity }: Remark): boolean {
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

export function inFile(file: string, remarks: readonly Remark[]): Finding[] {
  return remarks.map((remark) => ({ file, ...remark }));
}
