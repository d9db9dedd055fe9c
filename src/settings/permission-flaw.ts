import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { TOOLS } from '../hosts/claude/tools.ts';
import { each, own } from '../util/json.ts';
import { nearest } from '../util/nearest.ts';
import { type Permission, splitPermission } from './permissions.ts';

// The entries of allow, ask and deny that Claude Code skips, or that never match what their author meant.

export interface Flaw {
  cause: string;
  fix: string;
}

export const KNOWN_TOOLS = [
  ...Object.values(TOOLS).flat(),
  'Agent',
  'Task',
  'Skill',
  'WebFetch',
  'WebSearch',
  'TodoWrite',
];
const BY_PATH: Record<string, string> = { ...each('Write MultiEdit NotebookEdit', 'Edit'), ...each('Glob LS', 'Read') };
const GUESSED: Record<string, string> = {
  ...each('Shell Terminal Run Exec Execute', 'Bash'),
  Fetch: 'WebFetch',
  View: 'Read',
  Delete: 'Edit',
};
const SYSTEM_FOLDER = /^\/(etc|home|Users|root|tmp|var|usr|opt|private|proc|dev|mnt)(?:\/|$)/;

/** `root` is the folder that a path with one `/` starts at. */
export function permissionFlaw({ list, rule }: Pick<Permission, 'list' | 'rule'>, root: string): Flaw | undefined {
  const parts = splitPermission(rule);
  if (!parts) return { cause: 'it is not Tool or Tool(specifier)', fix: 'Write it like Bash(ssh *).' };
  const { tool, specifier } = parts;
  const better = (cause: string, name: string, inside = specifier): Flaw => ({
    cause,
    fix: `Write ${inside === undefined ? name : `${name}(${inside})`}.`,
  });
  if (list === 'allow' && tool.includes('*') && !/^mcp__[^*]+__/.test(tool))
    return { cause: 'an allow must name its tool or its MCP server', fix: 'Write it like mcp__server__*.' };
  if (tool.startsWith('mcp__')) {
    const isKept = specifier === undefined || (list !== 'allow' && specifier.includes(':'));
    return isKept ? undefined : { cause: 'an MCP tool takes no such parentheses', fix: `Write ${tool}.` };
  }
  const meant = meantTool(tool);
  if (meant) return better(`there is no tool "${tool}"`, (specifier && own(BY_PATH, meant)) || meant);
  if (/^[a-z]/.test(tool)) return { cause: `there is no tool "${tool}"`, fix: `For a command, write Bash(${tool} *).` };
  if (specifier === undefined || specifier === '*') return undefined;
  const byPath = own(BY_PATH, tool);
  if (byPath) return better('paths count only in Edit(…) and Read(…)', byPath);
  const fixed = fixSpecifier(tool, specifier, root);
  return fixed && better(fixed.cause, tool, fixed.fix);
}

/** A name that is not known may be a newer tool's, so only a slip counts. */
export function meantTool(tool: string): string | undefined {
  if (KNOWN_TOOLS.includes(tool) || tool.includes('*')) return undefined;
  const near = nearest(tool, KNOWN_TOOLS);
  return own(GUESSED, tool) ?? (near && Math.abs(near.length - tool.length) <= 1 ? near : undefined);
}

/** `fix` is the specifier that was meant. */
function fixSpecifier(tool: string, specifier: string, root: string): Flaw | undefined {
  const host = specifier.replace(/^\w+:\/\/|[/?].*/g, '');
  if (tool === 'WebFetch' && !specifier.startsWith('domain:'))
    return { cause: 'WebFetch takes only a domain', fix: `domain:${host}` };
  if (tool === 'WebSearch' && /[*?]/.test(specifier))
    return { cause: 'WebSearch takes no wildcard', fix: specifier.replace(/[*?]/g, '') };
  if (tool === 'Bash' && specifier === ':*') return { cause: 'it names no command', fix: '*' };
  if (tool !== 'Read' && tool !== 'Edit') return undefined;
  if (specifier.endsWith(':*')) return { cause: '":*" is only for Bash', fix: `${specifier.slice(0, -2)}*` };
  if (/^\$\{?HOME\b/.test(specifier))
    return { cause: 'variables are not filled in', fix: specifier.replace(/^\$\{?HOME\}?/, '~') };
  const [, folder] = SYSTEM_FOLDER.exec(specifier) ?? [];
  const isAbsent = folder !== undefined && !existsSync(join(root, folder));
  return isAbsent ? { cause: `one "/" starts at ${root}`, fix: `/${specifier}` } : undefined;
}

export function describeFlaw({ list, rule }: Pick<Permission, 'list' | 'rule'>, { cause }: Flaw): string {
  return `the ${list} ${rule} ${list === 'allow' ? 'allows' : 'protects'} nothing${cause.startsWith('one "/"') ? ' there' : ''}, because ${cause}.`;
}
