import type { Glob, RuleBody } from '../engine/rule.ts';
import { fileErrorText } from '../util/errors.ts';
import { readUpTo } from '../util/files.ts';
import { dependsOn } from '../util/while-unchanged.ts';
import type { Diagnostic } from './finding.ts';
import type { Place } from './places.ts';

/**
 * `maybe-rule`: a `*.local.md` that is ours only if it has an `event`.
 * `stray`: a file named almost like a rule or config, which is never enforced.
 */
export type SourceKind = 'rule' | 'maybe-rule' | 'stray' | 'context' | 'config' | 'gates' | 'plugin-gates';

export interface Source {
  kind: SourceKind;
  file: string;
  /** The name that it has unless it says otherwise. */
  name: string;
  scope: 'local' | 'project' | 'user' | 'pack';
  place: Place;
  /** The fetched pack or the plugin that it is a copy from. Such a file is never edited, so a config switches it off. */
  copiedFrom?: string;
}

export type SourceIdentity = Pick<Source, 'kind' | 'name'>;

/** What a file says. It depends only on the file's kind, name and bytes, so that it can be cached. */
export interface Compiled {
  rule?: RuleBody;
  config?: ConfigFile;
  gates?: GatesFile;
  /** What the rule does, as a hash and in words, if that needs trust. */
  powers?: { digest: string; summary: string };
  /** A hash of the rule's keys and message. */
  contentDigest?: string;
  /** The private fields that its message shows, if it shows any, and a hash of their names. */
  shown?: { fields: string[]; digest: string };
  diagnostics?: Diagnostic[];
}

export interface Setting<T> {
  value: T;
  line: number;
}

/** What a repository's sessions need of a container. `cpu` is in cores, and `memory` in bytes. */
export interface Container {
  image?: string;
  requests?: { cpu?: number; memory?: number };
  limits?: Container['requests'];
}

/** A statement of the instructions that has no rule of its own, and what holds it instead, if anything does. */
export interface Guidance {
  quote: string;
  held_by?: string;
}

export interface ConfigFile {
  container?: Container;
  packs: string[];
  guidance?: Guidance[];
  requires?: Setting<string>;
  disable: Setting<string>[];
  strict?: boolean;
  env: Record<string, { value: string; digest: string }>;
  setup?: Setting<string>;
  teardown?: Setting<string>;
  timeoutMs?: number;
  tests?: string[];
  judge_model?: string;
  lint: Record<string, 'off' | 'warning' | 'error'>;
}

export interface GatesFile {
  gates: Record<string, GateDefinition>;
  hooks: Record<string, GateHook>;
}

/** Events of the gates format that Claude Code does not have. `used` is a field that must not be empty. */
export const GATE_EVENTS: Record<string, { event: string; used?: string }> = {
  SlashCommandStart: { event: 'slash-command' },
  SkillStart: { event: 'skill' },
  SlashCommandEnd: { event: 'stop', used: 'turn.slash_commands' },
  SkillEnd: { event: 'stop', used: 'turn.skills' },
};

export interface GateDefinition {
  line: number;
  digest: string;
  description?: string;
  command?: string;
  reference?: { plugin: string; gate: string };
  timeoutMs?: number;
  keywords: string[];
  paths: Glob[];
  onPass?: string;
  onFail?: string;
}

export interface GateHook {
  line: number;
  /** Of its filters. */
  digest: string;
  gates: string[];
  tools: string[];
  agents: string[];
}

export interface Unread {
  fault: string;
  /** As much of the file as may be read. */
  start?: string;
}

export const LARGEST_FILE_BYTES = 256 * 1024;

/** A file's bytes, valid until the next call. */
export function readSource(file: string): { bytes: Buffer } | Unread {
  dependsOn(file);
  try {
    const bytes = readUpTo(file, LARGEST_FILE_BYTES + 1);
    if (bytes.length <= LARGEST_FILE_BYTES) return { bytes };
    return { fault: 'the file is larger than 256 KB.', start: bytes.toString('latin1') };
  } catch (error) {
    return { fault: `the file cannot be read (${fileErrorText(error)}).` };
  }
}
