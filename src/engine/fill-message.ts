import { fieldValues } from './fields.ts';
import type { MatchContext } from './match-context.ts';

const LONGEST_VALUE = 2000;

/** Fills in `{{match}}` and `{{FIELD}}`, once. Other braces stay. `conceal` hides what must not be shown. */
export function fillMessage(context: MatchContext, match: string, conceal: (text: string) => string): string {
  const { message, hidesEnv } = context.rule;
  if (!message.includes('{{')) return message;
  return message.replace(/\{\{([\w.]+)\}\}/g, (written, name: string) => {
    if (name === 'transcript' || (hidesEnv && name.startsWith('env.'))) return written;
    const values = name === 'match' ? [match] : fieldValues(name, context);
    if (values === undefined) return written;
    const text = conceal([...new Set(values)].join(', '));
    return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
  });
}
