import { EVENTS, isToolEvent } from '../hosts/claude/events.ts';
import { TOOLS } from '../hosts/claude/tools.ts';
import { at, type Diagnostic } from '../rules/finding.ts';
import { exactNames, type HookDefinition, matcherOf, matcherTakes } from '../settings/hooks.ts';
import { type Flaw, KNOWN_TOOLS, meantTool } from '../settings/permission-flaw.ts';
import { splitPermission } from '../settings/permissions.ts';
import { attempt } from '../util/errors.ts';
import { asString, own } from '../util/json.ts';

// A hook's `matcher` or `if` that can never hold.

const EXPRESSION = /[=!]=\s|==|&&|\|\||\smatches\s/;
const NAMES = 'Use names joined by "|", such as "Edit|Write", or a regex.';
const TRIGGERS = ['manual', 'auto'];
/** All that an event's matcher is ever tried on, where that is known. */
const SUBJECTS: Record<string, string[]> = {
  SessionStart: ['startup', 'resume', 'clear', 'compact', 'fork'],
  PreCompact: TRIGGERS,
  PostCompact: TRIGGERS,
};

export function lintMatcher(event: string, matcher: unknown, line: number): Diagnostic[] {
  const spec = own(EVENTS, event);
  const bad = ({ cause, fix }: Flaw): Diagnostic[] => [
    at(line).error('bad-matcher', `the matcher ${JSON.stringify(matcher)} ${cause}.`, fix),
  ];
  if (typeof matcher !== 'string') return bad({ cause: 'is not a string', fix: NAMES });
  if (!spec || /^(?:\*|\.\*|)$/.test(matcher) || event === 'FileChanged') return [];
  if (!spec.matcher) {
    const message = `${event} ignores its matcher, so the hook runs every time.`;
    return [at(line).warning('bad-matcher', message, 'Remove the matcher.')];
  }
  if (EXPRESSION.test(matcher))
    return bad({ cause: 'is an expression, which Claude Code does not evaluate', fix: NAMES });
  if (isToolEvent(spec) && KNOWN_TOOLS.some((tool) => new RegExp(`(?:^|\\|)${tool}(?:\\((?![?|])|:)`).test(matcher))) {
    const cause = "is a permission rule, but a matcher sees only the tool's name";
    return bad({ cause, fix: `Match the tool, and put the rule in the hook's "if".` });
  }
  if (!attempt(() => new RegExp(matcher))) return bad({ cause: 'is not a valid regex', fix: NAMES });
  const subjects = own(SUBJECTS, event);
  if (subjects?.every((subject) => !matcherTakes(matcher, subject)))
    return bad({ cause: `never holds on ${event}`, fix: `Use one of: ${subjects.join(', ')}.` });
  const flaw = isToolEvent(spec) && toolFlaw(matcher);
  return flaw ? bad(flaw) : [];
}

function toolFlaw(matcher: string): Flaw | undefined {
  const parts = exactNames(matcher) ?? [];
  const miscased = KNOWN_TOOLS.find(
    (tool) => !parts.includes(tool) && parts.some((part) => part.toLowerCase() === tool.toLowerCase()),
  );
  if (miscased) return { cause: 'has the wrong letter case', fix: `Write "${miscased}".` };
  const server = parts.find((part) => /^mcp__(?!.*__.)/.test(part));
  if (server) return { cause: 'names an MCP server and not a tool', fix: `Write "${server.replace(/__$/, '')}__.*".` };
  const meant = parts.map(meantTool);
  if (parts.length > 0 && meant.every(Boolean)) return { cause: 'names no tool', fix: `Write "${meant.join('|')}".` };
  const isAboutInput =
    parts.length === 0 && /\\\.|\/| |\\s/.test(matcher) && !KNOWN_TOOLS.some((tool) => matcherTakes(matcher, tool));
  return isAboutInput && !matcher.includes('mcp__')
    ? {
        cause: "is about a file or a command, but a matcher sees only the tool's name",
        fix: `Match the tool, and put the rest in the hook's "if".`,
      }
    : undefined;
}

export function lintIf(hook: HookDefinition, line: number): Diagnostic[] {
  const [condition, spec] = [asString(hook.handler.if), own(EVENTS, hook.event)];
  if (!condition || !spec) return [];
  const never = ({ cause, fix }: Flaw): Diagnostic[] => [
    at(line).error('bad-matcher', `its "if", ${condition}, never holds, because ${cause}.`, fix),
  ];
  if (!isToolEvent(spec)) return never({ cause: `${hook.event} has no tool`, fix: 'Remove it.' });
  const { tool } = splitPermission(condition) ?? {};
  if (!tool || /\)\s*(?:\|+|&&|,|or|and)\s*\w+\(/.test(condition))
    return never({
      cause: 'it is not one Tool(specifier)',
      fix: 'Write it like Bash(git push *), with a hook for each.',
    });
  const meant = meantTool(tool);
  if (meant) return never({ cause: `there is no tool "${tool}"`, fix: `Write "${meant}".` });
  const tools = tool === 'Edit' ? TOOLS.file : [tool];
  const isTaken = !KNOWN_TOOLS.includes(tool) || tools.some((name) => matcherTakes(matcherOf(hook), name));
  return isTaken ? [] : never({ cause: `the matcher does not take ${tool}`, fix: 'Make the two agree.' });
}
