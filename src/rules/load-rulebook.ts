// Everything that applies in a working directory: read, compiled or taken from the cache, merged, and checked for trust.

import type { Rule } from '../engine/rule.ts';
import { openTrust } from '../store/trust.ts';
import { whileUnchanged } from '../util/while-unchanged.ts';
import { applyOverrides } from './apply-overrides.ts';
import { type AskedItem, type Consent, recordingConsent, sourceId } from './consent.ts';
import { discover } from './discover.ts';
import { inOrder, type RuleEntry, toEntry } from './entries.ts';
import { atFile, type Finding } from './finding.ts';
import { linkGates } from './link-gates.ts';
import { type Config, mergeConfigs } from './merge-configs.ts';
import { type Compiler, openReader, type SourceReader } from './open-reader.ts';
import { discoverPack } from './packs.ts';
import { findPlaces, type Places } from './places.ts';
import { type Compiled, readSource, type Source } from './source.ts';

export const MOST_RULES = 5000;

export interface Rulebook {
  places: Places;
  sources: Source[];
  entries: RuleEntry[];
  /** The rules in force. */
  rules: Rule[];
  config: Config;
  findings: Finding[];
  /** What needs trust, whether or not it has it. */
  trust: AskedItem[];
  consent: Consent;
}

export interface LoadOptions {
  compile: Compiler;
  projectDir?: string;
  /** The folder of rules that a shared plugin carries. They alone are loaded, as the user's own. */
  bundledRules?: string;
}

export function loadRulebook(cwd: string, options: LoadOptions): Rulebook {
  const { projectDir, bundledRules } = options;
  const found = findPlaces(cwd, projectDir);
  const places = bundledRules ? { ...found, user: { dir: bundledRules, root: found.project }, nearby: [] } : found;
  const around = bundledRules ? found : undefined;
  return whileUnchanged(JSON.stringify([places, around]), () => readRulebook(places, options.compile, around));
}

/** A shared plugin's rules can be switched off by the configs `around` it, which have no other say there. */
function readRulebook(places: Places, compile: Compiler, around?: Places): Rulebook {
  const sources = findSources(places);
  const reader = openReader([places.user, ...places.nearby], compile);
  const { read, findings } = reader;
  const trust: AskedItem[] = [];
  const consent = recordingConsent(places.main, openTrust(), trust);
  const readAll = <K extends 'config' | 'gates'>(kind: K): [Source, NonNullable<Compiled[K]>][] =>
    weakestFirst(sources, kind).flatMap((source) => {
      const content = read(source)[kind];
      return content ? [[source, content]] : [];
    });

  const config = mergeConfigs(readAll('config'), consent);
  const own = findings.length;
  for (const source of around ? weakestFirst(findSources(around), 'config') : []) {
    const bytes = readSource(source.file);
    const { disable = [] } = ('bytes' in bytes && bytes.bytes.includes('disable') && read(source).config) || {};
    config.disable.push(...disable.map(({ value: name, line }) => ({ name, line, source })));
  }
  if (around) findings.splice(own);
  for (const { value, line, source } of config.unmet) {
    const message = `this needs hookify ${value} or later, so rules here with keys that this copy does not know are off.`;
    findings.push(
      atFile(source.file, line).urgent('bad-config', message, 'Update it: claude plugin update hookify@hookify-ts'),
    );
  }
  const packs = [...config.packs.keys()].flatMap((pack) => discoverPack(pack, places.project));
  const compiled = readRules(packs.concat(sources), reader);
  const gates = readAll('gates');
  const gateEntries = gates.length > 0 ? linkGates(gates, { places, compile: read, consent, findings }) : [];
  reader.close();

  const entries = compiled.map((pair) => toEntry(pair[0], pair[1], consent)).concat(gateEntries);
  applyOverrides(entries, config, consent);
  const rules = inOrder(entries)
    .filter(({ status }) => status === 'on')
    .map(({ rule }) => rule);
  return { places, sources, entries, rules, config, findings, trust, consent };
}

export function readRules(sources: Source[], { read, findings }: SourceReader): [Source, Compiled][] {
  const compiled: [Source, Compiled][] = [];
  const counts = new Map<string, number>();
  for (const source of sources) {
    if (source.kind === 'config' || source.kind === 'gates') continue;
    const owner = source.scope + source.place.repository?.main;
    const count = (counts.get(owner) ?? 0) + 1;
    counts.set(owner, count);
    if (count === MOST_RULES + 1) {
      const message = `there are more than ${MOST_RULES} rules, so this one and those after it are not loaded.`;
      findings.push(atFile(source.file).error('too-many-rules', message, 'Merge or remove some.'));
    }
    const result = count <= MOST_RULES ? read(source) : undefined;
    if (result?.rule) compiled.push([source, result]);
  }
  return compiled;
}

/** A file that both a worktree and its main checkout have is taken from the worktree. */
function findSources({ user, nearby }: Places): Source[] {
  const seen = new Map<string, Source>();
  const sources = [user, ...nearby].flatMap((place) => discover(place, seen));
  if (new Set(nearby.map(({ repository }) => repository?.top)).size < 2) return sources;
  const ids = new Set<string>();
  return sources.filter((source) => {
    const id = source.place.repository ? `${source.place.repository.main}\n${sourceId(source)}` : source.file;
    return !ids.has(id) && ids.add(id);
  });
}

/** The user's, then the project's from the outermost folder inwards, then the local ones. */
export function weakestFirst(sources: Source[], kind: Source['kind']): Source[] {
  const ofKind = sources.filter((source) => source.kind === kind);
  const inScope = (scope: Source['scope']): Source[] => ofKind.filter((source) => source.scope === scope);
  return [...inScope('user').reverse(), ...inScope('project').reverse(), ...inScope('local').reverse()];
}
