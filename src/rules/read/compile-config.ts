import { type Document, isMap, isNode, isScalar, parseDocument } from 'yaml';
import type { $ZodIssue } from 'zod/v4/core';
import { readTimeout } from '../../util/duration.ts';
import { asArray, asObject, isObject, type JsonObject } from '../../util/json.ts';
import { suggest } from '../../util/nearest.ts';
import { readQuantity } from '../../util/quantity.ts';
import { lineAt } from '../../util/text.ts';
import { at, type Diagnostic, LINT_CODES } from '../finding.ts';
import { packNames } from '../packs.ts';
import type { Compiled, ConfigFile, Container, Setting } from '../source.ts';
import { configSchema } from './config-schema.ts';
import { digestOf } from './digest.ts';
import { normalizeSpaces } from './read-conditions.ts';

type Path = readonly PropertyKey[];

const EXAMPLES: Record<string, string> = {
  requires: 'requires: 0.3.0',
  guidance: 'guidance: ["Prefer small functions."]',
  packs: 'packs: [git, filesystem]',
  disable: 'disable: [some-rule]',
  strict: 'strict: true',
  env: 'LOG_LEVEL: debug, indented under env',
  hooks: 'setup: scripts/setup.sh, indented under hooks',
  timeout: 'timeout: 5m',
  tests: 'tests: [make verify]',
  judge_model: 'judge_model: sonnet',
  image: 'image: node:22',
  resources: 'limits: {cpu: 1500m, memory: 4Gi}, indented under resources',
  lint: 'slow-regex: off, indented under lint',
};

/** A mistake costs only the setting that it is in, unless the YAML or the version is wrong. */
export function compileConfig(written: string): Compiled {
  const text = normaliseYaml(written);
  const document = parseDocument(text, { prettyErrors: false });
  const [fault] = document.errors;
  if (fault) {
    const line = lineAt(text, Math.min(fault.pos[0], text.trimEnd().length));
    // Strict mode matters most when something is broken.
    const strict = /^strict:\s*true\b/m.test(text);
    const message = `this is not valid YAML: ${fault.message}.`;
    const config = strict ? { strict, packs: [], disable: [], env: {}, lint: {} } : undefined;
    return { config, ...refused(line, message, 'Fix it; until then the whole file is ignored.') };
  }
  const data: unknown = document.toJS() ?? {};
  if (!isObject(data)) return refused(1, 'the config must be a map of keys.', 'Start it with "version: 1".');
  const lineOf = (path: Path): number => lineAt(text, offsetOf(document, path));
  if (data.version !== undefined && String(data.version) !== '1') {
    const message = `version ${JSON.stringify(data.version)} is not one that this hookify reads.`;
    return refused(lineOf(['version']), message, 'Write "version: 1", or update hookify.');
  }

  const diagnostics: Diagnostic[] =
    data.version === undefined ? [at(1).error('bad-config', '"version" is missing.', 'Add "version: 1".')] : [];
  const schema = configSchema(packNames());
  const settings: JsonObject = { ...withoutEmpty(data), version: 1 };
  if (typeof settings.strict === 'string' && /^(?:yes|on|no|off)$/i.test(settings.strict))
    settings.strict = /^(?:yes|on)$/i.test(settings.strict);
  for (const issue of schema.safeParse(settings).error?.issues.reverse() ?? []) {
    const paths = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
    for (const path of paths) {
      const mistake = { path, value: remove(settings, path), line: lineOf(path) };
      diagnostics.push(explain(issue, mistake, Object.keys(schema.shape)));
    }
  }
  const parsed = schema.parse(settings);
  const { packs = [], disable = [], env = {}, hooks = {}, lint = {}, timeout, tests, image, resources } = parsed;
  const duration = timeout === undefined ? undefined : readTimeout(String(timeout));
  if (duration && 'fault' in duration)
    diagnostics.push(at(lineOf(['timeout'])).error('bad-config', duration.fault, 'Until then it is 5m.'));
  const script = (kind: 'setup' | 'teardown'): ConfigFile['setup'] =>
    hooks[kind] ? { value: hooks[kind], line: lineOf(['hooks', kind]) } : undefined;
  const variables = Object.entries(env).map(([name, given]) => {
    // `1.10` and `007` are text to a shell.
    const node = document.getIn(['env', name], true);
    const value = typeof given !== 'string' && isScalar(node) ? (node.source ?? String(given)) : String(given);
    return [name, { value, digest: digestOf(value) }] as const;
  });
  const timeoutMs = duration && 'ms' in duration ? duration.ms : undefined;
  const required = document.get('requires', true);
  const config = {
    requires:
      parsed.requires !== undefined && isScalar(required)
        ? { value: required.source ?? String(parsed.requires), line: lineOf(['requires']) }
        : undefined,
    packs,
    disable: disable.map((value, i) => ({ value, line: lineOf(['disable', i]) })),
    guidance: parsed.guidance?.map((each) => (typeof each === 'string' ? { quote: each } : each)),
    strict: parsed.strict,
    env: Object.fromEntries(variables),
    setup: script('setup'),
    teardown: script('teardown'),
    timeoutMs,
    tests: tests?.length ? tests.map(normalizeSpaces) : undefined,
    judge_model: parsed.judge_model,
    container:
      (image ?? resources)
        ? { image, requests: asNumbers(resources?.requests), limits: asNumbers(resources?.limits) }
        : undefined,
    lint,
  };
  return { config, diagnostics: diagnostics.sort((a, b) => a.line - b.line) };
}

function refused(line: number, message: string, fix: string): Compiled {
  return { diagnostics: [at(line).error('bad-config', message, fix)] };
}

/** YAML refuses indentation by tabs, and no-break spaces there or after a key, which editors and web pages put there. */
export function normaliseYaml(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/^([ \t]*(?:[\w.-]+:|-))\u00a0/gm, '$1 ')
    .replace(/^[\t\u00a0][\t\u00a0 ]*/gm, (indent) => indent.replaceAll('\t', '  ').replaceAll('\u00a0', ' '));
}

function asNumbers(quantities: JsonObject = {}): Container['requests'] {
  return Object.fromEntries(Object.entries(quantities).map(([name, written]) => [name, readQuantity(written)]));
}

function withoutEmpty(data: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null));
}

function explain(
  issue: $ZodIssue,
  { path, value, line }: Setting<unknown> & { path: Path },
  keys: string[],
): Diagnostic {
  const [top = '', inner] = path.map(String);
  const name = path.map(String).join('.');
  const { error, warning } = at(line);
  if (top === 'resources' && issue.code === 'unrecognized_keys') {
    const message = `"${name}" is not applied: only cpu and memory are, under requests and limits.`;
    return warning('not-applied', message, 'Remove it, unless another tool reads this file.');
  }
  if (issue.code === 'custom') {
    const fix = 'Write cpu like 2 or 1500m, and memory like 512Mi or 4Gi.';
    return error('bad-config', `"${String(value)}" is not a valid amount for ${name}.`, fix);
  }
  if (issue.code === 'unrecognized_keys' || (top === 'lint' && issue.code === 'invalid_key')) {
    const choices = { hooks: ['setup', 'teardown'], lint: LINT_CODES }[inner ? top : ''] ?? keys;
    return error('unknown-key', `unknown key "${name}".${suggest(inner ?? top, choices)}`, 'Correct it or remove it.');
  }
  if (issue.code === 'invalid_value') {
    const what = top === 'packs' ? 'pack' : `value for ${name}:`;
    const message = `unknown ${what} "${String(value)}".${suggest(String(value), issue.values.map(String))}`;
    return error('bad-config', message, 'Correct it or remove it.');
  }
  if (issue.code === 'invalid_key')
    return error('bad-config', `"${inner}" is not a name for a variable.`, 'Use letters, digits and "_".');
  return error('bad-config', `"${name}" has the wrong kind of value.`, `Write it like "${EXAMPLES[top]}".`);
}

function remove(data: JsonObject, path: Path): unknown {
  const parent = path.slice(0, -1).reduce<unknown>((value, key) => asObject(value)[String(key)], data);
  const key = path.at(-1);
  if (typeof key === 'number') return asArray(parent).splice(key, 1)[0];
  const value = asObject(parent)[String(key)];
  delete asObject(parent)[String(key)];
  return value;
}

function offsetOf(document: Document, path: Path): number {
  const parent = document.getIn(path.slice(0, -1), true);
  const pair = isMap(parent) ? parent.items.find(({ key }) => String(key) === String(path.at(-1))) : undefined;
  const node = pair?.key ?? document.getIn(path, true);
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}
