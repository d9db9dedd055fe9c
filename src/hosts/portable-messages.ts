// What a verdict has to say in an agent that has no slash commands of hookify's, and cannot end a turn.

import { join } from 'node:path';
import type { Event } from '../engine/event.ts';
import { refuses } from '../engine/rule.ts';
import { type Decision, decisionOf, type Firing, messagesOf, type Verdict } from '../engine/verdict.ts';
import type { HowTo } from '../engine/world.ts';
import { withoutEscapes } from '../util/escape.ts';
import { asObject, asString } from '../util/json.ts';
import { shellQuote } from '../util/shell-quote.ts';
import { pluginRoot } from './claude/dirs.ts';
import { toAnswer } from './claude/to-answer.ts';

export interface PortableMessages {
  decision: Decision;
  /** Why the call, prompt or stop is refused, or asked about. */
  reason: string;
  /** What the model should know besides, and what the user should. */
  context: string;
  notice: string;
}

const END_TURN = 'Do nothing more in this turn: stop now, and tell the user why.';
const HOW_TO_ALLOW = 'If the user wants this call all the same, they can send the message: hookify:allow';

export function portableMessages(verdict: Verdict, event: Event): PortableMessages {
  const decision = decisionOf(verdict);
  const { hookSpecificOutput, systemMessage } = asObject(toAnswer(verdict, event));
  const deciding = messagesOf(verdict).filter(({ action, text }) => text && (refuses(action) || action === 'ask'));
  const isLiftable = deciding.every((message) => 'rule' in message && !(message as Firing).rule.isBuiltIn);
  const advice = [
    decision === 'halt' && !event.ending && !event.subjects.prompt && END_TURN,
    deciding.length > 0 && isLiftable && event.stage === 'before' && HOW_TO_ALLOW,
  ];
  const texts = new Set([...deciding.map(({ text }) => withoutEscapes(text)), ...advice]);
  return {
    decision,
    reason: [...texts].filter(Boolean).join('\n\n'),
    context: asString(asObject(hookSpecificOutput).additionalContext) ?? '',
    notice: asString(systemMessage) ?? '',
  };
}

/** A prompt that is only `hookify:allow`, `hookify:pause` or `hookify:resume` stands for the slash command. */
export function asSlashCommand(prompt: unknown): unknown {
  return typeof prompt === 'string'
    ? prompt.replace(/^\s*(?=hookify:(?:allow|pause|resume)(?:[ \t][\w., -]*)?\s*$)/, '/')
    : prompt;
}

export const portableHowTo: HowTo = (command) =>
  ['allow', 'pause', 'resume'].includes(command)
    ? `send the message hookify:${command}`
    : `node ${shellQuote(join(pluginRoot(), 'bin', 'hookify'))} ${command}`;

export function paragraphs(...texts: (string | false | undefined)[]): string {
  return texts.filter(Boolean).join('\n\n');
}
