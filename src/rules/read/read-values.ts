// The readers of those keys whose values take more than one line to read.

import { ACTIONS, type Action, type Moment, type ToolMatcher } from '../../engine/rule.ts';
import type { Region } from '../../engine/syntax.ts';
import { EVENT_KINDS } from '../../hosts/claude/event-variants.ts';
import { EVENTS, ruleEventName } from '../../hosts/claude/events.ts';
import { readTimeout } from '../../util/duration.ts';
import { own } from '../../util/json.ts';
import { suggest } from '../../util/nearest.ts';
import { excerpt } from '../../util/text.ts';
import { at } from '../finding.ts';
import { type Keys, splitNames } from './keys.ts';
import { translateRegex } from './translate-regex.ts';

const PYTHON_NAMED_GROUP = /\\g<([a-z_]\w*)>/gi;
const PYTHON_NUMBERED_GROUP = /\\(?:g<(\d+)>|([1-9]))/g;
const ACTION_ALIASES: Record<string, Action> = { confirm: 'ask', deny: 'block' };
/** More than names joined by bars, and `*` or `.*` for any run. */
const REGEX_SYNTAX = /[()[\]{}^$+?\\]/;
const REGIONS: Region[] = ['code', 'comments', 'strings', 'prose'];
const MOMENTS: Moment[] = ['before', 'after', 'failure', 'stop', 'commit'];

export function readEvents(keys: Keys): string[] | undefined {
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');
  return keys.names('event')?.map((written) => {
    const [hostName, spec] = Object.entries(EVENTS).find(([name]) => bare(name) === bare(written)) ?? [];
    const name = EVENT_KINDS.find((kind) => bare(kind) === bare(written)) ?? (hostName && ruleEventName(hostName));
    if (spec?.unregistered) {
      const message = `hookify has no hook on ${hostName}: ${spec.unregistered}.`;
      keys.diagnostics.push(keys.at('event').error('unknown-event', message, 'Choose another event.'));
    } else if (!name) {
      const hint = /^(?:write|edit|multiedit)$/i.test(written)
        ? ' Did you mean "file"?'
        : suggest(written, [...EVENT_KINDS, ...Object.keys(EVENTS)]);
      const fix = `Use one of ${EVENT_KINDS.join(', ')}, or a Claude Code event name.`;
      keys.diagnostics.push(keys.at('event').error('unknown-event', `unknown event "${written}".${hint}`, fix));
    }
    return name ?? written;
  });
}

/** As in Claude Code's matchers, a regex may match any part of the name. One that approves must match all of it. */
export function readTools(keys: Keys, action: Action | undefined): ToolMatcher[] | undefined {
  return keys.scalars('tool_matcher')?.flatMap(({ text, line }): ToolMatcher[] => {
    if (!REGEX_SYNTAX.test(text)) return splitNames(text).map((name) => name.replaceAll('.*', '*'));
    const regex = translateRegex(text, keys.sensitive === false);
    if (!('fault' in regex)) return [action === 'allow' ? { ...regex, source: `^(?:${regex.source})$` } : regex];
    const fix = 'Use names joined by "|", such as Edit|Write, or a regex.';
    keys.diagnostics.push(
      at(line).error('invalid-regex', `invalid regex "${excerpt(text, 80)}": ${regex.fault}.`, fix),
    );
    return [];
  });
}

export function readAction(keys: Keys, fallback: Action = 'warn'): Action {
  const written = keys.text('action') ?? fallback;
  const action = ACTIONS.find((known) => known === written.toLowerCase()) ?? own(ACTION_ALIASES, written.toLowerCase());
  if (!action) {
    const message = `unknown action "${written}".${suggest(written, ACTIONS)}`;
    const fix = 'Until it is corrected, the rule only warns.';
    keys.diagnostics.push(keys.at('action').urgent('unknown-action', message, fix));
  }
  return (action ?? 'warn') === 'warn' && keys.flag('silent') ? 'context' : (action ?? 'warn');
}

export function readMoments(keys: Keys): Moment[] | undefined {
  const written = keys.names('when')?.map((name) => name.toLowerCase());
  if (!written) return undefined;
  const moments = MOMENTS.filter((moment) => written.includes(moment));
  return moments.length === new Set(written).size
    ? moments
    : keys.reject('when', 'before, after, failure, stop or commit');
}

export function readRegions(keys: Keys): Region[] | undefined {
  const written = keys.names('in')?.map((name) => name.toLowerCase());
  const regions = written?.flatMap((name) => REGIONS.find((known) => known === name || known === `${name}s`) ?? []);
  return regions?.length === written?.length ? regions : keys.reject('in', 'code, comments, strings or prose');
}

export function readReplacement(keys: Keys): string | undefined {
  return keys.text('replace')?.replace(PYTHON_NAMED_GROUP, '$<$1>').replace(PYTHON_NUMBERED_GROUP, '$$$1$2');
}

export function readOnce(keys: Keys): 'session' | 'turn' | undefined {
  if (!keys.nodes.has('once')) return keys.flag('warn_once') ? 'session' : undefined;
  const choices = { session: 'session', true: 'session', turn: 'turn', false: undefined } as const;
  return keys.choice('once', choices, 'session or turn');
}

/** A rule that starts nothing has no use for a timeout, so there a wrong one is no error. */
export function readTimeoutMs(keys: Keys): number | undefined {
  const written = keys.text('timeout');
  if (written === undefined || !['run', 'show', 'judge'].some((key) => keys.nodes.has(key))) return undefined;
  const timeout = readTimeout(written);
  if ('ms' in timeout) return timeout.ms;
  const fix = 'Correct it, or remove it for the default of 60s.';
  keys.diagnostics.push(keys.at('timeout').error('bad-value', timeout.fault, fix));
  return undefined;
}
