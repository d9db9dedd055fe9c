import { foldersOf } from '../engine/folders-of.ts';
import { type Rule, refuses } from '../engine/rule.ts';
import { guardRules } from '../guard/guard-rules.ts';
import { compile } from '../lint/compile-on-demand.ts';
import { bringIn } from '../rules/bring-in.ts';
import type { HookRun } from '../world/live-world.ts';

/** The names of the rules that the user has paused, and of those that they have lifted for this one call. */
export interface Overrides {
  paused: string[];
  granted?: unknown[];
}

export interface RulesInForce {
  rules: Rule[];
  /** The rules that are left out for this call alone. */
  granted: Rule[];
}

type Occasion = Pick<HookRun, 'event' | 'book' | 'facts'> & Partial<Pick<HookRun, 'notes' | 'bundledRules'>>;

/**
 * The rules that judge an event, for the hook and for `explain`: hookify's own guards, the rulebook's rules and those
 * that the event's files bring in, less the overrides. A call that the user has let through is never approved.
 */
export function rulesInForce(occasion: Occasion, { paused, granted: names }: Overrides): RulesInForce {
  const { event, book, facts, bundledRules } = occasion;
  if (!bundledRules) bringIn(book, foldersOf(event, facts), compile);
  const guards = bundledRules ? [] : guardRules(event.asksAbout?.() ?? event, occasion);
  const stops = ({ action, gate }: Rule): boolean => refuses(action) || action === 'ask' || gate !== undefined;
  const granted = names ? book.rules.filter((rule) => stops(rule) && names.includes(rule.name)) : [];
  const isLifted = (rule: Rule): boolean =>
    paused.includes(rule.name) || granted.includes(rule) || (names !== undefined && rule.action === 'allow');
  const rules = names || paused.length > 0 ? book.rules.filter((rule) => !isLifted(rule)) : book.rules;
  return { rules: [...guards, ...rules], granted };
}
