// `/hookify:allow`, `/hookify:pause` and `/hookify:resume`. Only a prompt that the user has typed can set them off.

import { mainText } from '../engine/event.ts';
import type { Verdict } from '../engine/verdict.ts';
import { milestoneOf } from '../hosts/claude/payload.ts';
import { compile } from '../lint/compile-on-demand.ts';
import { withNested } from '../rules/bring-in.ts';
import { appendLog, BY_THE_USER } from '../store/log.ts';
import { statePath } from '../store/state.ts';
import { visible } from '../util/escape.ts';
import { asArray, type JsonObject } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';
import { type HookRun, logPlace } from '../world/live-world.ts';
import { AT_STOP, callKey, lastRefusal } from './refusals.ts';
import type { Overrides } from './rules-in-force.ts';

interface Reply {
  user: string;
  claude?: string;
}

const TYPED = /^\s*\/hookify:(allow|pause|resume)(?:\s+([\s\S]*))?$/;
const COMMANDS = { allow, pause, resume };

/** Acts on a prompt. Any prompt ends the grant before it. */
export function actOnPrompt(run: HookRun, verdict: Verdict): void {
  const { event, notes, bundledRules } = run;
  if (!event.subjects.prompt || bundledRules) return;
  notes.remove('grant');
  const text = mainText(event);
  const [, name, args = ''] = (text.includes('/hookify:') && TYPED.exec(text)) || [];
  if (!name) return;
  const { user, claude = user } = COMMANDS[name as keyof typeof COMMANDS](run, args.split(/[\s,]+/).filter(Boolean));
  verdict.notices.push(`hookify: ${visible(user)}`);
  verdict.ownMessages.push({ action: 'context', text: `[hookify] ${claude}` });
}

export function overridesOf(run: HookRun): Overrides {
  return { paused: run.notes.all('paused').map(({ id }) => String(id)), granted: grantedNames(run) };
}

/** A grant that 0.2.0 stored has neither `scope` nor `rules`. */
function grantedNames(run: HookRun): unknown[] | undefined {
  const grant = run.event.stage === 'before' ? run.notes.get('grant') : undefined;
  if (!grant) return undefined;
  const { call, scope } = callKey(run.event);
  const isGranted = (grant.scope === undefined ? grant.call === call : grant.scope === scope) && takeGrant(grant, run);
  return isGranted ? asArray(grant.rules ?? lastRefusal(run)?.rules) : undefined;
}

/** A pause ends with the session's process. If that process was killed, the pause ends at the next start. */
export function endPauses({ event, payload, notes }: HookRun): void {
  const isStart = event.subjects['session-start'] && milestoneOf(payload) !== 'compacted';
  if (!isStart && !event.subjects['session-end']) return;
  for (const { id } of notes.all('paused')) notes.remove('paused', String(id));
}

/** Of parallel calls only the first gets it, and a shared plugin that sees the same call gets it too. */
function takeGrant(grant: JsonObject, { event, journal, bundledRules }: HookRun): boolean {
  return journal.count(`grant ${grant.time} ${bundledRules} ${event.name}`, 'session') === 1;
}

function allow(run: HookRun): Reply {
  const refusal = lastRefusal(run) ?? lastRefusal(run, AT_STOP);
  if (!refusal) return { user: 'no rule has refused a call in this session, so there is nothing to allow.' };
  const { call, scope, rules, granted = [], files, shown, where } = refusal;
  if (!call)
    return {
      user: `what ${rules.join(', ')} refused last was not a tool call. To silence it: ${run.agent.howTo('pause')}`,
    };
  run.notes.put('grant', { call, scope, rules: [...rules, ...granted], time: Date.now() });
  log(run, BY_THE_USER.allow, { rules, text: shown });
  return {
    user: `this may go on to its normal permissions, once, until your next prompt:\n${shown}`,
    claude: `The user lets this call through, once, if it is repeated exactly${where ? ` in ${where}` : ''}:\n${shown}\nIt was refused by: ${rules.join(', ')} (${files.join('; ')})`,
  };
}

function pause(run: HookRun, named: string[]): Reply {
  const [newest] = [lastRefusal(run), lastRefusal(run, AT_STOP)].sort((a, b) => (b?.time ?? 0) - (a?.time ?? 0));
  const refused = newest?.rules ?? [];
  const rules = [...new Set(named.length > 0 ? named : refused)];
  if (rules.length === 0)
    return { user: `no rule has refused anything yet. Name one: ${run.agent.howTo('pause')} RULE` };
  const known = [...refused, ...withNested(run.book, compile).entries.map(({ rule }) => rule.name)];
  const unknown = rules.find((name) => !known.includes(name));
  if (unknown !== undefined)
    return { user: `there is no rule "${unknown}", so nothing is paused.${suggest(unknown, known)}` };
  for (const id of rules) run.notes.put('paused', { id, project: run.book.places.main, host: process.env.CLAUDE_PID });
  if (!run.notes.get('paused', rules[0])) return { user: `nothing is paused, as ${statePath()} cannot be written.` };
  log(run, BY_THE_USER.pause, { rules });
  return { user: `paused for this session: ${rules.join(', ')}. To undo that: ${run.agent.howTo('resume')}` };
}

function resume(run: HookRun, named: string[]): Reply {
  const rules = run.notes
    .all('paused')
    .map(({ id }) => String(id))
    .filter((name) => named.length === 0 || named.includes(name));
  for (const name of rules) run.notes.remove('paused', name);
  log(run, BY_THE_USER.resume, { rules });
  return { user: rules.length > 0 ? `in force again: ${rules.join(', ')}.` : 'no such rule is paused.' };
}

function log(run: HookRun, action: string, { rules, text = '' }: { rules: string[]; text?: string }): void {
  appendLog(rules.map((rule) => ({ ...logPlace(run), rule, action, text })));
}
