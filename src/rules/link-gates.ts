// Turns gates.json files into Rules: one for each gate that an event can reach.

import { dirname, join } from 'node:path';
import type { Action, Condition, GateStep, Rule } from '../engine/rule.ts';
import { pluginRoot } from '../hosts/claude/dirs.ts';
import { EVENTS, isToolEvent, ruleEventName } from '../hosts/claude/events.ts';
import { installedPlugins } from '../hosts/claude/installed-plugins.ts';
import { DEFAULT_CHECK_MS } from '../util/duration.ts';
import { isDirectory } from '../util/files.ts';
import { own } from '../util/json.ts';
import { suggest } from '../util/nearest.ts';
import { type Consent, whose } from './consent.ts';
import type { RuleEntry } from './entries.ts';
import { atFile, type Finding } from './finding.ts';
import type { Places } from './places.ts';
import type { Compiled, GateDefinition, GateHook, GatesFile, Source } from './source.ts';
import { GATE_EVENTS } from './source.ts';
import { governs } from './untrusted.ts';

interface Linker {
  places: Places;
  compile(source: Source): Compiled;
  consent: Consent;
  findings: Finding[];
}

type Owned<T> = T & { source: Source };
type Gates = Map<string, Owned<GateDefinition>>;

const ACTIONS: Record<string, Action | undefined> = { CONTINUE: undefined, BLOCK: 'block', STOP: 'halt' };

/** `files` go from the weakest to the strongest. Until a file is trusted, the gates that it has no say over stand. */
export function linkGates(files: [Source, GatesFile][], linker: Linker): RuleEntry[] {
  const events = new Set(files.flatMap(([, { hooks }]) => Object.keys(hooks)));
  return [...events].flatMap((event) => {
    const accepted: typeof files = [];
    const waiting: RuleEntry[] = [];
    for (const file of files) {
      const [before, after] = [accepted, [...accepted, file]].map((some) => sequenceOf(event, some));
      if (!before || !after || mayChange(file[0], { before, after }, linker)) accepted.push(file);
      else waiting.push(...linkSequence(after, linker).map((entry): RuleEntry => ({ ...entry, status: 'untrusted' })));
    }
    const sequence = sequenceOf(event, accepted);
    const owners = accepted.filter(([, { hooks }]) => own(hooks, event)).map(([source]) => source);
    const entries = (sequence ? linkSequence(sequence, linker) : []).map((entry) => ({
      ...entry,
      displaces: owners.find((owner) => entry.source.scope !== 'user' && !governs(entry.source, owner)),
    }));
    return [...entries, ...waiting];
  });
}

function mayChange(by: Source, { before, after }: Record<'before' | 'after', Sequence>, { consent }: Linker): boolean {
  const parts = partsOf(after);
  const owner = partsOf(before).find(({ source }) => !governs(by, source))?.source;
  if (!owner || !parts.some(({ source }) => source === by)) return true;
  const { event, hook } = after;
  const content = [...hook.gates, ...parts.map(({ digest }) => digest)].join(' ');
  const summary = `replaces ${whose(owner, by)} gates on ${event} by: ${hook.gates.join(', ') || 'none'}`;
  return consent(by, { what: `loosen gates ${event} ${content}`, formerly: `loosen gates ${event}`, summary });
}

/** The hook, and every gate that it can lead to. */
function partsOf({ hook, gates }: Sequence): Owned<{ digest: string }>[] {
  const names = new Set(hook.gates);
  for (const name of names) for (const next of followersOf(gates.get(name))) names.add(next);
  return [hook, ...[...names].flatMap((name) => gates.get(name) ?? [])];
}

function followersOf(gate: GateDefinition | undefined): string[] {
  return [gate?.onPass, gate?.onFail].flatMap((text) => step(text).next ?? []);
}

function sequenceOf(event: string, files: [Source, GatesFile][]): Sequence | undefined {
  const { gates, hooks } = merge(files);
  const hook = hooks.get(event);
  return hook && { event, hook, gates };
}

function merge(files: [Source, GatesFile][]): { gates: Gates; hooks: Map<string, Owned<GateHook>> } {
  const owned = <T>(pick: (file: GatesFile) => Record<string, T>): Map<string, Owned<T>> =>
    new Map(
      files.flatMap(([source, file]) =>
        Object.entries(pick(file)).map(([name, value]) => [name, { ...value, source }] as const),
      ),
    );
  return { gates: owned((file) => file.gates), hooks: owned((file) => file.hooks) };
}

/** The gates that one event runs. */
interface Sequence {
  event: string;
  hook: Owned<GateHook>;
  gates: Gates;
}

/** What a gate runs. `dir` is the folder of the plugin that it comes from. */
type GateCommand = GateDefinition & { dir?: string };

interface LinkedGate {
  name: string;
  gate: GateDefinition;
  target: GateCommand | undefined;
  /** The file that answers for it. */
  source: Source;
}

function linkSequence(sequence: Sequence, linker: Linker): RuleEntry[] {
  const { event, hook, gates } = sequence;
  const sound = followChains(sequence, linker);
  return [...new Set([...hook.gates, ...sound.keys()])].flatMap((name): RuleEntry[] => {
    const gate = gates.get(name);
    if (!gate) return [];
    const target = gate.reference ? fromPlugin(gate.reference, gate.source, linker) : gate;
    if (!target?.command) {
      const message = `gate "${name}" needs the gate "${gate.reference?.gate}" of the plugin "${gate.reference?.plugin}", which is not installed or has no such command.`;
      report(gate, { message, fix: 'Install the plugin, or give the gate a "command".' }, linker);
    }
    const source = hook.source.scope === 'user' ? gate.source : hook.source;
    const rule = toRule({ name, gate, target, source }, sequence);
    if (!target?.command || !sound.get(name)) return [{ rule, source, status: 'broken' }];
    const what = `gate ${event} ${name} ${hook.digest} ${gate.digest}${target === gate ? '' : ` ${target.digest}`}`;
    const trusted = linker.consent(source, { what, summary: `gate ${name} (on ${event}) runs: ${target.command}` });
    return [{ rule, source, status: trusted ? 'on' : 'untrusted' }];
  });
}

/** Each gate that the event can reach, and whether every chain from it ends. */
function followChains({ hook, gates }: Sequence, linker: Linker): Map<string, boolean> {
  const sound = new Map<string, boolean>();
  const visit = (name: string, from: Owned<{ line: number }>, path: string[]): boolean => {
    const gate = gates.get(name);
    if (!gate) {
      const message = `there is no gate "${name}".${suggest(name, [...gates.keys()])}`;
      report(from, { message, fix: 'Define it under "gates".' }, linker);
    } else if (path.includes(name)) {
      const message = `the gates form a cycle: ${[...path, name].join(' -> ')}.`;
      report(from, { message, fix: 'End the chain with CONTINUE, BLOCK or STOP.' }, linker);
    } else if (!sound.has(name)) {
      sound.set(
        name,
        followersOf(gate)
          .map((next) => visit(next, gate, [...path, name]))
          .every(Boolean),
      );
    }
    return sound.get(name) === true;
  };
  for (const name of hook.gates) visit(name, hook, []);
  return sound;
}

function report(
  { source, line }: Owned<{ line: number }>,
  { message, fix }: Pick<Finding, 'message' | 'fix'>,
  { findings }: Linker,
): void {
  const isKnown = findings.some((known) => known.file === source.file && known.message === message);
  if (!isKnown) findings.push(atFile(source.file, line).error('bad-gates', message, fix));
}

function fromPlugin(
  reference: { plugin: string; gate: string },
  from: Source,
  { places, compile }: Linker,
): GateCommand | undefined {
  const installed = installedPlugins([places.project, places.main]).find(({ name, id }) =>
    [name, id].includes(reference.plugin),
  );
  const dir = installed?.dir ?? join(dirname(pluginRoot()), reference.plugin);
  if (!isDirectory(dir)) return undefined;
  const { gates } = compile({ ...from, kind: 'plugin-gates', file: join(dir, 'hooks', 'gates.json') });
  const gate = gates && own(gates.gates, reference.gate);
  return gate && { ...gate, dir };
}

function toRule({ name, gate, target, source }: LinkedGate, { event, hook }: Sequence): Rule {
  const spec = own(EVENTS, event);
  const onTool = spec !== undefined && isToolEvent(spec);
  const { event: ruleEvent = ruleEventName(event), used } = own(GATE_EVENTS, event) ?? {};
  const conditions: Condition[] = [];
  if (used) conditions.push({ field: used, operator: 'contains', texts: [''] });
  if (event === 'UserPromptSubmit' && gate.keywords.length > 0) {
    conditions.push({ field: 'prompt', operator: 'contains', texts: gate.keywords, ignoreCase: true });
  }
  const agents: Condition[] = [
    { field: 'agent_type', operator: 'equals', texts: hook.agents },
    { field: 'agent_type', operator: 'ends_with', texts: hook.agents.map((agent) => `:${agent}`) },
  ];
  const failure = step(gate.onFail ?? 'BLOCK');
  const onFail: GateStep = failure.action || failure.next ? failure : { action: 'warn' };
  return {
    name,
    enabled: true,
    events: [ruleEvent],
    when: ['before'],
    tools: onTool && hook.tools.length > 0 ? hook.tools : undefined,
    paths: onTool && gate.paths.length > 0 ? gate.paths : undefined,
    conditions,
    any: hook.agents.length > 0 && (onTool || event.startsWith('Subagent')) ? agents : undefined,
    action: onFail.action ?? 'warn',
    message: gate.description ?? '',
    check: {
      command: target?.command ?? '',
      timeoutMs: gate.timeoutMs ?? target?.timeoutMs ?? DEFAULT_CHECK_MS,
      plugin: target?.dir,
    },
    gate: { sequence: event, chained: !hook.gates.includes(name), onPass: step(gate.onPass), onFail },
    scope: source.scope,
    file: source.file,
    root: source.place.root,
    repository: source.place.repository?.main,
  };
}

function step(written = 'CONTINUE'): GateStep {
  return Object.hasOwn(ACTIONS, written) ? { action: ACTIONS[written] } : { next: written };
}
