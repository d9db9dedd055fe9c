import { mayShow } from './changes/match-text.ts';
import type { MatchContext } from './match-context.ts';
import { fieldValues, isFromFile, isPrivateField, withCurrentName } from './read-field.ts';

const LONGEST_VALUE = 2000;

/** Fills in `{{match}}` and `{{FIELD}}`, once. Other braces stay. `conceal` hides what must not be shown. */
export function fillMessage(context: MatchContext, match: string, conceal: (text: string) => string): string {
  const { message, hidesPrivateFields } = context.rule;
  // The guard's messages quote what others have written.
  if (!message.includes('{{') || context.rule.isBuiltIn) return message;
  return message.replace(/\{\{([\w.]+)\}\}/g, (written, name: string) => {
    if (name === 'transcript' || (hidesPrivateFields && isPrivateField(name))) return written;

    const named = withCurrentName(name);
    const values = name === 'match' ? [match] : fieldValues(named, context);
    if (values === undefined) return written;
    if (isFromFile(named.field, context.event) && ![...values].every((value) => mayShow(value, context)))
      return written;
    const text = conceal([...new Set(values)].join(', '));
    return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
  });
}
