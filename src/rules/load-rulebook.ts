// Everything that applies in a working directory: read, compiled or taken from the cache, merged, and held to trust.
import type { Rule } from '../engine/rule.ts';
import { openCache } from '../store/cache.ts';
import { openTrust } from '../store/trust.ts';
import { isWithin, realPath } from '../util/files.ts';
import { type AskedItem, type Consent, recordingConsent, sourceId } from './consent.ts';
import { discover } from './discover.ts';
import { applyOverrides, inOrder, type RuleEntry, toEntry } from './entries.ts';
import { error, type Finding, inFile } from './finding.ts';
import { type Config, mergeConfigs } from './merge-configs.ts';
import { discoverPack } from './packs.ts';
import { findPlaces, type Places } from './places.ts';
import { type Compiled, type ConfigFile, type GatesFile, readSource, type Source } from './source.ts';

const MOST_RULES = 5000;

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

/** Says what a file's bytes mean. It is passed in, so that the hook can load it only when a file has changed. */
export type Compiler = (source: Source, bytes: Buffer) => Compiled;

export interface LoadOptions {
  compile: Compiler;
  projectDir?: string;
  /** The folder of rules that a shared plugin carries. They alone are loaded, as the user's own. */
  bundledRules?: string;
}

const loadGates = (): typeof import('./link-gates.ts') => require('./link-gates.ts');

export function loadRulebook(cwd: string, options: LoadOptions): Rulebook {
  const { projectDir, bundledRules } = options;
  const found = findPlaces(cwd, projectDir);
  const places = bundledRules ? { ...found, user: { dir: bundledRules, root: found.project }, nearby: [] } : found;
  const sources = findSources(places);
  const cache = openCache<Compiled>([places.user.dir, ...places.nearby.map(({ dir }) => dir)].join('\n'));
  const findings: Finding[] = [];
  const trust: AskedItem[] = [];
  const consent = recordingConsent(places.main, openTrust(), trust);

  const compile = (source: Source): Compiled => {
    const read = linksOut(source)
      ? { fault: 'it is a link that leads out of the repository.' }
      : readSource(source.file);
    const { kind, name } = source;
    const compiled =
      'bytes' in read
        ? cache.get(`${kind} ${name}`, read.bytes, () => options.compile(source, read.bytes))
        : unreadable(source, read.fault);
    if (compiled.remarks) findings.push(...inFile(source.file, compiled.remarks));
    return compiled;
  };

  const configs = weakestFirst(sources, 'config').flatMap((source): [Source, ConfigFile][] => {
    const { config } = compile(source);
    return config ? [[source, config]] : [];
  });
  const config = mergeConfigs(configs, consent);
  const packs = [...config.packs.keys()].flatMap((pack) => discoverPack(pack, places.project));
  const compiled: [Source, Compiled][] = [];
  for (const source of packs.concat(sources)) {
    if (source.kind === 'config' || source.kind === 'gates') continue;
    if (compiled.length === MOST_RULES) {
      const message = `there are more than ${MOST_RULES} rules, so this one and those after it are not loaded.`;
      findings.push({
        file: source.file,
        ...error('too-many-rules', { line: 1, message, fix: 'Merge or remove some.' }),
      });
      break;
    }
    const result = compile(source);
    if (result.rule) compiled.push([source, result]);
  }

  const gates = weakestFirst(sources, 'gates').flatMap((source): [Source, GatesFile][] => {
    const { gates } = compile(source);
    return gates ? [[source, gates]] : [];
  });
  const gateEntries = gates.length > 0 ? loadGates().linkGates(gates, { places, compile, consent, findings }) : [];
  cache.save();

  const entries = compiled.map((pair) => toEntry(pair[0], pair[1], consent)).concat(gateEntries);
  applyOverrides(entries, config, consent);
  const rules = inOrder(entries)
    .filter(({ status }) => status === 'on')
    .map(({ rule }) => rule);
  return { places, sources, entries, rules, config, findings, trust, consent };
}

/** A file that both a worktree and its main checkout have is taken from the worktree. */
function findSources({ user, nearby }: Places): Source[] {
  const seen = new Set<string>();
  const sources = [user, ...nearby].flatMap((place) => discover(place, seen));
  if (new Set(nearby.map(({ repository }) => repository?.top)).size < 2) return sources;
  const ids = new Set<string>();
  return sources.filter((source) => {
    const id = source.place.repository ? `${source.place.repository.main}\n${sourceId(source)}` : source.file;
    return !ids.has(id) && ids.add(id);
  });
}

/** The user's, then the project's from the outermost folder inwards, then the local ones. */
function weakestFirst(sources: Source[], kind: Source['kind']): Source[] {
  const ofKind = sources.filter((source) => source.kind === kind);
  const inScope = (scope: Source['scope']): Source[] => ofKind.filter((source) => source.scope === scope);
  return [...inScope('user').reverse(), ...inScope('project').reverse(), ...inScope('local').reverse()];
}

/** A context file is handed over whole, so a link could make a cloned repository read out any of the user's files. */
function linksOut({ kind, file, place }: Source): boolean {
  return kind === 'context' && place.repository !== undefined && !isWithin(place.repository.top, realPath(file));
}

export function unreadable({ kind, name }: Source, fault: string): Compiled {
  if (kind === 'maybe-rule' || kind === 'stray' || kind === 'gates') return {};
  const remarks = [
    error('unreadable-file', { line: 1, message: fault, fix: 'Replace it with a plain, smaller file, or remove it.' }),
  ];
  return kind === 'config'
    ? { remarks }
    : { remarks, rule: { name, enabled: true, events: [], when: [], action: 'warn', message: '' } };
}
