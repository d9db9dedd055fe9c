// Runs a rule's `examples` through the engine, in a world that holds only what the example says.

import { decide } from '../engine/decide.ts';
import type { Event } from '../engine/event.ts';
import { matchCall } from '../engine/find-hits.ts';
import { normalizePath } from '../engine/paths.ts';
import type { Rule } from '../engine/rule.ts';
import { selectRules } from '../engine/select-rules.ts';
import { languageOf } from '../engine/syntax.ts';
import { describeCondition, testCondition } from '../engine/test-condition.ts';
import { judgesWork } from '../engine/work/work.ts';
import type { Facts, World } from '../engine/world.ts';
import { toEvent } from '../hosts/claude/payload.ts';
import type { Example } from '../rules/read/read-examples.ts';
import { keysOf } from '../rules/read/read-rule.ts';
import { outlineOf } from '../syntax/syntax.ts';
import { asObject, asString, type JsonObject } from '../util/json.ts';
import { excerpt } from '../util/text.ts';
import { dryWorld } from '../world/dry-world.ts';
import { exampleFacts } from './example-facts.ts';
import { examplePayloads, impossibleField } from './example-payloads.ts';

export interface ExampleResult extends Example {
  ok: boolean;
  /** Why it did not fire, or what came of its check. */
  why: string;
  /** The rule's other keys hold, and only a check or the judge could settle the example. */
  notRun?: boolean;
  /** The example proves nothing, whether it was expected to fire or to pass. */
  isVoid?: boolean;
  /** For a rule on code that fails it: the kinds in the example's text. */
  tree?: string[];
}

/** What `hookify try` puts in the place of a dry world's checks and judge. */
export type RealRuns = (payload: JsonObject, example: Example, facts: Facts) => Pick<World, 'runCheck' | 'judge'>;

type Trial = { fired: boolean } & Pick<ExampleResult, 'why' | 'notRun' | 'isVoid'>;

const MOST_TREE_LINES = 30;
/** Packs' examples must give the same result in every project. */
const IMAGINARY_ROOT = '/home/user/project';
const IMAGINARY: Partial<Facts> = { home: '/home/user', realPath: normalizePath, checkout: () => undefined };

export async function runExamples(rule: Rule, examples: readonly Example[], real?: RealRuns): Promise<ExampleResult[]> {
  const results: ExampleResult[] = [];
  const isImaginary = rule.scope === 'pack' && !(real && rule.check);
  const plain = { contextSlot: undefined, threshold: undefined, show: undefined };
  const tried = { ...asEdit(rule), ...plain, root: isImaginary ? IMAGINARY_ROOT : rule.root };

  for (const example of examples) {
    const facts = exampleFacts(asObject(example.given), tried.root, isImaginary ? IMAGINARY : {});
    const { fired, ...trial } = await tryExample(tried, example, { facts, real });
    const ok = !trial.isVoid && (trial.notRun === true || fired === (example.expected === 'fires'));
    results.push({ ...example, ...trial, ok, tree: ok ? undefined : treeOf(example, tried) });
  }
  return results;
}

/** An example of a rule on a turn or a commit is one file's change, with the rest given as fields. */
export function asEdit(rule: Rule): Rule {
  return judgesWork(rule) ? { ...rule, when: ['before'] } : rule;
}

export function shownExample(given: Example['given']): string {
  return excerpt(typeof given === 'string' ? given : JSON.stringify(given), 200);
}

/** The keys and conditions that made a rule fire, and the exceptions that did not stop it. */
function whyItFires(rule: Rule, event: Event, facts: Facts): string {
  const [selected] = selectRules([rule], event, facts);
  const hit = selected && matchCall(selected, event, facts);
  if (hit?.kind !== 'hit') return '';
  const keys = keysOf(rule).filter(
    ({ role, name }) => role === 'matches' && !['conditions', 'any', 'unless', 'run', 'judge'].includes(name),
  );
  const held = [
    ...(rule.conditions ?? []),
    ...(rule.any ?? []).filter((each) => testCondition(each, hit.context) !== undefined),
  ];
  return [
    keys.length > 0 && `${keys.map(({ name }) => name).join(' and ')} matched "${excerpt(hit.match, 80)}"`,
    ...held.map((condition) => `this holds: ${describeCondition(condition)}`),
    ...(rule.unless ?? []).map((condition) => `this exception does not hold: ${describeCondition(condition)}`),
  ]
    .filter(Boolean)
    .join('; ');
}

function treeOf({ given }: Example, rule: Rule): string[] | undefined {
  const { file_path: path, new_text: added, content = added, old_text: removed } = asObject(given);
  const text = asString(rule.addsCode ? content : rule.removesCode && removed);
  const language = languageOf(asString(path) ?? '');
  return text && language ? [...outlineOf(language, text).slice(0, MOST_TREE_LINES)] : undefined;
}

export function describeExample({ expected, given, why, isVoid, tree }: ExampleResult): string {
  const shown = shownExample(given);
  if (isVoid) return `${shown} proves nothing, because ${why}`;
  const failure =
    expected === 'fires'
      ? `should fire on ${shown}, but ${why}`
      : `should pass ${shown}, but it fires${why && `: ${why}`}`;
  return tree ? `${failure}. Its tree:\n    ${tree.join('\n    ')}` : failure;
}

async function tryExample(
  rule: Rule,
  example: Example,
  { facts, real }: { facts: Facts; real?: RealRuns },
): Promise<Trial> {
  const impossible = impossibleField(rule, example.given);
  if (impossible) return { fired: false, why: impossible, isVoid: true };
  let why = 'the rule does not listen to that event';
  for (const payload of examplePayloads(rule, example.given)) {
    const event = toEvent(payload, rule.root);
    if (!event || selectRules([rule], event, facts).length === 0) continue;
    const { world, told } = listeningTo({ ...dryWorld(facts), ...real?.(payload, example, facts) });
    const missed = (await decide([rule], event, world)).misses.get(rule);
    if (told.isVoid) return { fired: false, ...told };
    if (missed === undefined)
      return {
        fired: true,
        why: told.why || (example.expected === 'passes' ? whyItFires(rule, event, facts) : ''),
        notRun: !real && (rule.check ?? rule.judge) ? true : undefined,
      };
    why = missed.why;
  }
  return { fired: false, why };
}

/** Keeps what the check or the judge said, and whether it could say anything. */
function listeningTo(world: World): { world: World; told: Pick<Trial, 'why' | 'isVoid'> } {
  const told: Pick<Trial, 'why' | 'isVoid'> = { why: '' };
  const runCheck: World['runCheck'] = async (rule, event) => {
    const result = await world.runCheck(rule, event);
    told.why = result.isMissing ? `its check could not run: ${result.output}` : result.output;
    if (result.isMissing) told.isVoid = true;
    return result;
  };
  const judge: World['judge'] = async (rule, subject) => {
    const result = await world.judge(rule, subject);
    Object.assign(told, { why: result.reason }, !result.answer && { isVoid: true });
    return result;
  };
  return { world: { ...world, runCheck, judge }, told };
}
