import type { JsonObject } from '../../util/json.ts';
import { EVENTS } from '../claude/events.ts';
import { HOOK, TIMEOUT_SECONDS } from '../claude/hooks-files.ts';

// Codex's manifest and hooks. Its manifest's `hooks` takes the place of hooks/hooks.json, where Claude Code's adds to it.

const HOOKS_FILE = 'hooks/codex.json';
/** Codex allows a session's end no more, and warns at each start of a hook that asks for more. */
const END_SECONDS = 3;

/** By path. `manifest` is Claude Code's. */
export function codexFiles(manifest: JsonObject): Record<string, unknown> {
  const groups = (event: string): unknown => {
    const timeout = event === 'SessionEnd' ? END_SECONDS : TIMEOUT_SECONDS;
    return [{ hooks: [{ type: 'command', command: `${HOOK} --agent codex`, timeout }] }];
  };
  const events = Object.keys(EVENTS).filter((name) => EVENTS[name]?.inCodex);
  return {
    '.codex-plugin/plugin.json': { ...manifest, hooks: `./${HOOKS_FILE}` },
    [HOOKS_FILE]: { hooks: Object.fromEntries(events.map((name) => [name, groups(name)])) },
  };
}
