import { LONGEST_RUN_MS } from '../../util/duration.ts';
import { EVENTS } from './events.ts';

/** Above the longest run, so that hookify ends a check and reports it before Claude Code ends hookify. */
const TIMEOUT_SECONDS = LONGEST_RUN_MS / 1000 + 300;

export const RECENT_HOOKS_FILE = 'hooks/recent.json';

/** A plugin's hooks files, by path. The shell form is used because old hosts never run the `args` form. */
export function hooksFiles(extraArguments = ''): Record<string, unknown> {
  const command = `node "\${CLAUDE_PLUGIN_ROOT}/dist/hook.cjs"${extraArguments}`;
  const groups = [{ hooks: [{ type: 'command', command, timeout: TIMEOUT_SECONDS }] }];
  const file = (recent: boolean): unknown => {
    const events = Object.entries(EVENTS).filter(([, spec]) => !spec.unregistered && Boolean(spec.recent) === recent);
    return { hooks: Object.fromEntries(events.map(([name]) => [name, groups])) };
  };
  return { 'hooks/hooks.json': file(false), [RECENT_HOOKS_FILE]: file(true) };
}
