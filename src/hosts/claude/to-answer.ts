import type { Event } from '../../engine/event.ts';
import type { Action } from '../../engine/rule.ts';
import { decisionOf, type Firing, type Message, messagesOf, type Verdict } from '../../engine/verdict.ts';
import { withoutEscapes } from '../../util/escape.ts';
import type { JsonObject } from '../../util/json.ts';
import { excerpt } from '../../util/text.ts';
import type { Agent } from '../agent.ts';

/** Past this, Claude Code hands the model a file path and a 2 KB preview instead. */
const LONGEST_CONTEXT = 10_000;
const LONGEST_SHORT_FORM = 500;
const DECIDED_BY_PERMISSION = ['PreToolUse', 'PreSkillShellCommand', 'PreModelSwitch'];
const WITH_SHELL_FORM: Record<string, string> = {
  lint: '/hookify:doctor, or: ! hookify lint',
  'trust --dry-run': '/hookify:trust, or: ! hookify trust --dry-run',
};

export const CLAUDE: Agent = {
  toPayload: (received) => received,
  toAnswer,
  howTo: (command) => WITH_SHELL_FORM[command] ?? `/hookify:${command}`,
  heartbeat: 'last-run',
  canEndTurn: true,
  hasSlashCommands: true,
  showsNotices: true,
  recordsAnswers: true,
  hasClaudeSessions: true,
};

/** The JSON that has the verdict's effect on this event, or undefined if there is nothing to say. */
export function toAnswer(verdict: Verdict, event: Event): JsonObject | undefined {
  const decision = decisionOf(verdict);
  const taking = (...actions: Action[]): Message[] =>
    messagesOf(verdict)
      .filter(({ action, text }) => text && actions.includes(action))
      .map((message) => ({ ...message, text: withoutEscapes(message.text) }));
  const refused = decision === 'block' || decision === 'halt';
  const reason = join(decision === 'allow' ? taking('allow') : taking('halt', 'block', 'ask'));
  const told = refused && event.stage === 'before' ? taking('warn') : taking('warn', 'rewrite', 'redact');
  const answer: JsonObject = {};
  const own: JsonObject = {};

  // Context on a stop would resume the turn, so a warning there is for the user alone.
  if (event.can.includes('context')) own.additionalContext = fit([...(event.ending ? [] : told), ...taking('context')]);
  if (event.can.includes('warn'))
    answer.systemMessage = [join(told), ...verdict.notices.map(withoutEscapes)].filter(Boolean).join('\n\n');
  if (!refused) own.updatedInput = verdict.input;
  own.updatedToolOutput = verdict.output;

  if (event.name === 'PermissionRequest') {
    if (refused) own.decision = { behavior: 'deny', message: reason, ...(decision === 'halt' && { interrupt: true }) };
    if (decision === 'allow') own.decision = { behavior: 'allow' };
  } else if (DECIDED_BY_PERMISSION.includes(event.name) && decision !== 'none') {
    Object.assign(own, { permissionDecision: refused ? 'deny' : decision, permissionDecisionReason: reason });
  } else if (refused) {
    Object.assign(answer, { decision: 'block', reason });
  }
  // On its own, `continue: false` would still let the tool run.
  if (decision === 'halt') Object.assign(answer, { continue: false, stopReason: reason });

  const specific = filled(own);
  return filled({ ...answer, hookSpecificOutput: specific && { hookEventName: event.name, ...specific } });
}

function join(messages: Message[]): string {
  return [...new Set(messages.map(({ text }) => text))].join('\n\n');
}

function isContextFile(message: Firing | Message): boolean {
  return 'rule' in message && message.rule.contextSlot !== undefined;
}

function shortForm(message: Firing | Message): string {
  if (!('rule' in message)) return excerpt(message.text, LONGEST_SHORT_FORM);
  return withoutEscapes(`[${message.rule.name}] Too long to include here. Read ${message.rule.file}`);
}

/** Messages go before context files, and what does not fit is named by path. */
function fit(messages: Message[]): string {
  const ordered = [...messages.filter((message) => !isContextFile(message)), ...messages.filter(isContextFile)];
  if (join(ordered).length <= LONGEST_CONTEXT) return join(ordered);
  let room = ordered.reduce((left, message) => left - shortForm(message).length - 2, LONGEST_CONTEXT);
  const parts = ordered.map((message) => {
    const extra = message.text.length - shortForm(message).length;
    if (extra > Math.max(room, 0)) return shortForm(message);
    room -= extra;
    return message.text;
  });
  const text = parts.join('\n\n');
  const more = '\n\nMore rules fired than fit here. See them with: hookify log';
  return text.length <= LONGEST_CONTEXT ? text : text.slice(0, LONGEST_CONTEXT - more.length) + more;
}

/** The object without its empty fields, or nothing if all are. */
export function filled(object: JsonObject): JsonObject | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined && value !== '');
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
