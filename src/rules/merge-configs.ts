// Merges the config files of all scopes, holding back what the project is not trusted with.
import { dirname } from 'node:path';
import type { Consent } from './consent.ts';
import type { ConfigFile, Source } from './source.ts';

export interface Config {
  /** Each pack that is on, who switched it on, and the first file to do so. */
  packs: Map<string, { byUser: boolean; byProject: boolean; source: Source }>;
  /** The names under `disable`, each with the file that lists it. */
  disable: { name: string; line: number; source: Source }[];
  strict: boolean;
  env: Record<string, string>;
  /** Setup and teardown, from the weakest to the strongest. */
  scripts: Script[];
  timeoutMs: number;
  lint: ConfigFile['lint'];
}

export interface Script {
  kind: 'setup' | 'teardown';
  path: string;
  /** The folder that `path` is relative to. */
  base: string;
  line: number;
  source: Source;
}

const DEFAULT_TIMEOUT_MS = 5 * 60_000;

/** `files` go from the weakest to the strongest. */
export function mergeConfigs(files: readonly [Source, ConfigFile][], consent: Consent): Config {
  const config: Config = {
    packs: new Map(),
    disable: [],
    strict: false,
    env: {},
    scripts: [],
    timeoutMs: DEFAULT_TIMEOUT_MS,
    lint: {},
  };
  let userIsStrict = false;
  for (const [source, file] of files) {
    const byUser = source.scope === 'user';
    for (const pack of file.packs)
      config.packs.set(pack, { byUser, source, ...config.packs.get(pack), byProject: !byUser });
    for (const { value: name, line } of file.disable) config.disable.push({ name, line, source });
    if (
      file.strict !== undefined &&
      (file.strict || !userIsStrict || consent(source, 'loosen strict', 'switches off your strict mode'))
    ) {
      config.strict = file.strict;
    }
    if (byUser) userIsStrict = config.strict;
    for (const [name, { value, digest }] of Object.entries(file.env)) {
      if (consent(source, `env ${name} ${digest}`, `sets ${name}=${value}`)) config.env[name] = value;
    }
    for (const kind of ['setup', 'teardown'] as const) {
      const script = file[kind];
      const base = byUser ? dirname(source.file) : source.place.root;
      if (script) config.scripts.push({ kind, path: script.value, base, line: script.line, source });
    }
    config.timeoutMs = file.timeoutMs ?? config.timeoutMs;
    Object.assign(config.lint, file.lint);
  }
  return config;
}
