import { refusalWords } from './fate-of.ts';
import type { Step } from './transcript.ts';

/** Tools that run Claude Code put their own text around a prompt, in tags such as `<system_instruction>`. */
const WRAPPER = /<([a-z]+[_-][\w-]+)(?:\s[^>]*)?>[\s\S]*?<\/\1>/gi;
const GENERATED =
  /^(?:Implement the following plan|This session is being continued from a previous|Tool loaded\.$|Base directory for this skill)/;

/** What the user typed in a step, or '' if nothing. */
export function typedWords(step: Step): string {
  const said =
    step.kind === 'result' ? refusalWords(step) : (step.kind === 'prompt' || step.kind === 'typed') && step.text;
  const words = (said || '').slice(0, 200_000).replace(WRAPPER, '').trim();
  return GENERATED.test(words) ? '' : words;
}
