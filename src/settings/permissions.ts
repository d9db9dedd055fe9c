import { wildcardMatch } from '../engine/wildcard.ts';
import { asArray, asObject } from '../util/json.ts';
import type { SettingsFile } from './files.ts';

export const PERMISSION_LISTS = ['allow', 'ask', 'deny'] as const;

export interface Permission {
  list: (typeof PERMISSION_LISTS)[number];
  rule: string;
  scope: SettingsFile['scope'];
  index: number;
}

export function permissionsOf({ data, scope }: SettingsFile): Permission[] {
  return PERMISSION_LISTS.flatMap((list) =>
    asArray(asObject(data.permissions)[list]).flatMap((rule, index) =>
      typeof rule === 'string' ? [{ list, rule, scope, index }] : [],
    ),
  );
}

export function splitPermission(rule: string): { tool: string; specifier?: string } | undefined {
  const [, tool, specifier] = /^([A-Za-z*][\w*.-]*)(?:\((.+)\))?$/s.exec(rule) ?? [];
  return tool ? { tool, specifier } : undefined;
}

/** Whether all that `inner` names is named by `outer` too. A deny in any scope beats every allow. */
export function covers(outer: string, inner: string): boolean {
  const [wide, narrow] = [splitPermission(outer), splitPermission(inner)];
  if (!wide || !narrow) return false;
  const isServerOf = wide.tool.startsWith('mcp__') && narrow.tool.startsWith(`${wide.tool}__`);
  if (!isServerOf && !wildcardMatch(wide.tool, narrow.tool)) return false;
  // `npm:*` is the older spelling of `npm *`, and both take in plain `npm`.
  const tidy = (specifier = '*'): string => specifier.replace(/:\*$/, ' *').replace(/^\.\//, '');
  const [pattern, text] = [tidy(wide.specifier), tidy(narrow.specifier)];
  const isPath = /^(?:Read|Edit|Write)$/.test(wide.tool) && pattern.includes('/') && !pattern.includes('**');
  if (isPath && (text.includes('**') || pattern.split('/').length !== text.split('/').length)) return false;
  return wildcardMatch(pattern, text) || pattern === `${text} *`;
}
