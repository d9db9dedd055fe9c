// Merges the config files of all scopes, holding back what a repository is not trusted with.

import { dirname } from 'node:path';
import { formatDuration } from '../util/duration.ts';
import { type Consent, whose } from './consent.ts';
import type { ConfigFile, Container, Guidance, Setting, Source } from './source.ts';
import { governs, settingNeedsTrust } from './untrusted.ts';

export interface Config {
  /** Each pack that is on, with the files that switch it on, from the weakest to the strongest. */
  packs: Map<string, Source[]>;
  /** The names under `disable`, each with the file that lists it. */
  disable: { name: string; line: number; source: Source }[];
  /** The files that require a newer hookify than this one. */
  unmet: (Setting<string> & { source: Source })[];
  guidance: Guidance[];
  strict: boolean;
  env: Record<string, string>;
  /** Setup and teardown, from the weakest to the strongest. */
  scripts: Script[];
  lint: ConfigFile['lint'];
  /** Patterns for the commands that run this project's tests. */
  tests: string[];
  judgeModel: string;
  container: Container;
}

export interface Script {
  kind: 'setup' | 'teardown';
  path: string;
  /** The folder that `path` is relative to. */
  base: string;
  line: number;
  timeoutMs: number;
  source: Source;
}

/** From the weakest to the strongest. */
type ConfigFiles = readonly [Source, ConfigFile][];

declare const VERSION: string;

const DEFAULT_TIMEOUT_MS = 5 * 60_000;
const SCRIPT_KINDS = ['setup', 'teardown'] as const;
/** Trust in these is asked for each variable, and for a script's content. */
const TRUSTED_IN_DETAIL = ['env', ...SCRIPT_KINDS];

export function mergeConfigs(written: ConfigFiles, consent: Consent): Config {
  const files = written.map(([source, file]): [Source, ConfigFile] => [source, admitSettings(source, file, consent)]);
  const config: Config = {
    packs: new Map(),
    disable: [],
    unmet: files.flatMap(([source, { requires }]) =>
      requires && isNewer(requires.value) ? { ...requires, source } : [],
    ),
    guidance: files.flatMap(([, { guidance = [] }]) => guidance),
    strict: isStrict(files, consent),
    env: {},
    container: files.reduce<Container>((earlier, [, { container }]) => mergeContainers(earlier, container), {}),
    scripts: [],
    lint: {},
    tests: files.flatMap(([, { tests = [] }]) => tests),
    judgeModel: files.findLast(([, file]) => file.judge_model)?.[1].judge_model ?? 'haiku',
  };
  for (const [source, file] of files) {
    for (const pack of file.packs) config.packs.set(pack, [...(config.packs.get(pack) ?? []), source]);
    for (const { value: name, line } of file.disable) config.disable.push({ name, line, source });
    for (const [name, { value, digest }] of Object.entries(file.env)) {
      if (consent(source, { what: `env ${name} ${digest}`, summary: `sets ${name}=${value}` }))
        config.env[name] = value;
    }
    Object.assign(config.lint, file.lint);
  }
  config.scripts = SCRIPT_KINDS.flatMap((kind) => scriptsOf(kind, files, consent));
  return config;
}

function isNewer(version: string): boolean {
  const own = VERSION.split('.').map((part) => Number.parseInt(part, 10));
  const gaps = version.split('.').map((part, i) => Number(part) - (own[i] ?? 0));
  return (gaps.find((gap) => gap !== 0) ?? 0) > 0;
}

function mergeContainers(earlier: Container, later: Container = {}): Container {
  return {
    image: later.image ?? earlier.image,
    requests: { ...earlier.requests, ...later.requests },
    limits: { ...earlier.limits, ...later.limits },
  };
}

function admitSettings(source: Source, file: ConfigFile, consent: Consent): ConfigFile {
  const isAdmitted = ([key, value]: [string, unknown]): boolean => {
    if (value === undefined || !settingNeedsTrust(key) || TRUSTED_IN_DETAIL.includes(key)) return true;
    const setting = `${key}: ${JSON.stringify(value)}`;
    return consent(source, { what: setting, summary: `sets ${setting}` });
  };
  return Object.fromEntries(Object.entries(file).filter(isAdmitted)) as unknown as ConfigFile;
}

function isStrict(files: ConfigFiles, consent: Consent): boolean {
  let askers: Source[] = [];
  for (const [source, { strict }] of files) {
    if (strict) askers.push(source);
    if (strict !== false) continue;
    askers = askers.filter((asker) => {
      const summary = `switches off ${whose(asker, source)} strict mode`;
      return !governs(source, asker) && !consent(source, { what: 'loosen strict', summary });
    });
  }
  return askers.length > 0;
}

function scriptsOf(kind: Script['kind'], files: ConfigFiles, consent: Consent): Script[] {
  const strongest = files.findLast(([, file]) => file[kind])?.[0];
  return files.flatMap(([source, { [kind]: script }]): Script[] => {
    if (!script) return [];
    const covers = ([by, { timeoutMs }]: ConfigFiles[number]): boolean => {
      if (timeoutMs === undefined) return false;
      const summary = `gives ${whose(source, by)} ${kind} script a timeout of ${formatDuration(timeoutMs)}`;
      return governs(by, source) || (source === strongest && consent(by, { what: `timeout ${timeoutMs}`, summary }));
    };
    const timeoutMs = files.findLast(covers)?.[1].timeoutMs ?? DEFAULT_TIMEOUT_MS;
    const base = source.scope === 'user' ? dirname(source.file) : source.place.root;
    return [{ kind, path: script.value, base, line: script.line, timeoutMs, source }];
  });
}
