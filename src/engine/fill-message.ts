import { own } from '../util/json.ts';
import { listOfFiles } from '../util/text.ts';
import { mayShow } from './changes/match-text.ts';
import type { MatchContext } from './match-context.ts';
import {
  fieldValues,
  findField,
  isFromFile,
  isPathField,
  isPrivateField,
  needOf,
  withCurrentName,
} from './read-field.ts';
import { matchesOf, type TextMatch } from './regex.ts';
import { type Condition, wantedConditions } from './rule.ts';

const LONGEST_VALUE = 2000;

/** Fills in `{{match}}`, `{{match.NAME}}` and `{{FIELD}}`, once. Other braces stay. `conceal` hides what must not be shown. */
export function fillMessage(context: MatchContext, match: string, conceal: (text: string) => string): string {
  const { message, hidesPrivateFields } = context.rule;
  // The guard's messages quote what others have written.
  if (!message.includes('{{') || context.rule.isBuiltIn) return message;
  return message.replace(/\{\{([\w.]+)\}\}/g, (written, name: string) => {
    if (name === 'transcript' || (hidesPrivateFields && isPrivateField(name))) return written;

    if (name.startsWith('match.')) {
      const value = matchVariable(name.slice('match.'.length), context);
      return value !== undefined && mayShow(value, context) ? shortened(conceal(value)) : written;
    }
    const named = withCurrentName(name);
    const values = name === 'match' ? [match] : fieldValues(named, context);
    if (values === undefined) return written;
    if (isFromFile(named.field, context.event) && ![...values].every((value) => mayShow(value, context)))
      return written;
    const distinct = [...new Set(values)];
    const areFiles = isPathField(named.field) || findField(named.field)?.isFromRoot;
    return shortened(conceal(areFiles ? listOfFiles(distinct) : distinct.join(', ')));
  });
}

function shortened(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** A variable of the matched code, or a named group of one of the rule's regexes. */
export function matchVariable(name: string, context: MatchContext): string | undefined {
  const { rule, event, found } = context;
  const valueIn = ({ variables = {} }: TextMatch): string | undefined => own(variables, name);
  const ofChange = found && valueIn(found);
  if (ofChange !== undefined) return ofChange;
  const [field = ''] = Object.values(event.subjects);
  const ofPattern: Condition = { field, operator: 'regex_match', regexes: rule.pattern ?? [] };
  const matches = [ofPattern, ...wantedConditions(rule)].flatMap((test) => {
    if (test.operator !== 'regex_match' || test.negated || test.slots || needOf(test.field) === 'env') return [];
    const named = test.regexes.filter(({ source }) => source.includes(`(?<${name}>`));
    return named.flatMap((regex) =>
      [...(fieldValues(test, context) ?? [])].flatMap((value) => matchesOf(regex, value)),
    );
  });
  return matches.map(valueIn).find((value) => value !== undefined);
}
