import { LONGEST_RUN_MS } from '../../util/duration.ts';
import { EVENTS } from './events.ts';

/** Above the longest run, so that hookify ends a check and reports it before Claude Code ends hookify. */
export const TIMEOUT_SECONDS = LONGEST_RUN_MS / 1000 + 300;

export const RECENT_HOOKS_FILE = 'hooks/recent.json';

export const HOOK = 'node "${CLAUDE_PLUGIN_ROOT}/dist/hook.cjs"';
const FAST = '"${CLAUDE_PLUGIN_ROOT}/hooks/fast"';

/**
 * Without Git Bash, Windows runs the line in PowerShell. There a carriage return ends the first comment, and `<# … #>`
 * is another; in `sh` those lines are comments, and what is between them runs.
 */
export function commandFor(event: string): string {
  // After a compaction, Claude Code shows these lines to the user and the model.
  if (event.endsWith('Compact')) return HOOK;
  return `#\r<#\nhookify_event=${event}; [ -r ${FAST} ] && . ${FAST}\n#>\n${HOOK}`;
}

/** The hooks files of hookify, or of a plugin that carries rules. Old hosts never run the `args` form, so it is not used. */
export function hooksFiles({ hasBundledRules = false } = {}): Record<string, unknown> {
  const groups = (event: string): unknown => {
    const command = hasBundledRules ? `${HOOK} --rules "\${CLAUDE_PLUGIN_ROOT}/rules"` : commandFor(event);
    // Long checks run at a stop. On a tool call the words would only flicker.
    const statusMessage = event.endsWith('Stop') ? 'hookify is checking the turn' : undefined;
    return [{ hooks: [{ type: 'command', command, timeout: TIMEOUT_SECONDS, statusMessage }] }];
  };
  const file = (recent: boolean): unknown => {
    const events = Object.entries(EVENTS).filter(([, spec]) => !spec.unregistered && Boolean(spec.recent) === recent);
    return { hooks: Object.fromEntries(events.map(([name]) => [name, groups(name)])) };
  };
  return { 'hooks/hooks.json': file(false), [RECENT_HOOKS_FILE]: file(true) };
}
