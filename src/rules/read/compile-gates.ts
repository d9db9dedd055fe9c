import * as z from 'zod/mini';
import { EVENTS } from '../../hosts/claude/events.ts';
import { readTimeout } from '../../util/duration.ts';
import { asObject, isObject, own } from '../../util/json.ts';
import { type JsonDocument, parseJsonDocument } from '../../util/json-document.ts';
import { suggest } from '../../util/nearest.ts';
import { at, type Diagnostic } from '../finding.ts';
import { type Compiled, GATE_EVENTS, type GateDefinition, type GateHook, type GatesFile } from '../source.ts';
import { compileGlob } from './compile-glob.ts';
import { digestOf } from './digest.ts';

const text = z.optional(z.string());
const texts = z.optional(z.array(z.string()));
const gateSchema = z.object({
  description: text,
  command: text,
  plugin: z.optional(z.string().check(z.regex(/^\w[\w.@-]*$/))),
  gate: text,
  keywords: texts,
  file_patterns: texts,
  on_pass: text,
  on_fail: text,
  timeout: z.optional(z.union([z.string(), z.number()])),
});
const hookSchema = z.object({ description: text, gates: texts, enabled_tools: texts, enabled_agents: texts });

interface Reader {
  document: JsonDocument;
  diagnostics: Diagnostic[];
}

/** A plugin's file needs no `hooks`. Any other is ours only if it has both `gates` and `hooks`. */
export function compileGates(written: string, ofPlugin: boolean): Compiled {
  const document = parseJsonDocument(written, true);
  if (document.fault) {
    const looksOurs = ofPlugin || (/\bgates\W{0,2}:\s*\{/.test(written) && /\bhooks\W{0,2}:/.test(written));
    const { line, message } = document.fault;
    return looksOurs
      ? { diagnostics: [at(line).error('bad-gates', message, 'Fix it; until then no gate in it runs.')] }
      : {};
  }
  const { gates, hooks } = asObject(document.value);
  if (!isObject(gates) || !(ofPlugin || isObject(hooks))) return {};
  const reader: Reader = { document, diagnostics: [] };
  const each = <T>(
    table: unknown,
    read: (name: string, value: unknown, reader: Reader) => T | undefined,
  ): Record<string, T> =>
    Object.fromEntries(
      Object.entries(asObject(table))
        .map(([name, value]) => [name, read(name, value, reader)])
        .filter(([, value]) => value),
    );
  const file: GatesFile = { gates: each(gates, readGate), hooks: ofPlugin ? {} : each(hooks, readHook) };
  return { gates: file, diagnostics: ofPlugin ? [] : reader.diagnostics };
}

function readGate(name: string, value: unknown, reader: Reader): GateDefinition | undefined {
  const read = validate(gateSchema, { path: ['gates', name], value }, reader);
  if (!read) return undefined;
  const { description, ...powers } = read;
  const { command, plugin, gate, keywords = [], file_patterns = [], timeout } = read;
  const line = reader.document.lineOf(['gates', name]);
  const globs = file_patterns.map((pattern) => compileGlob(pattern));
  const duration = timeout === undefined ? { ms: undefined } : readTimeout(String(timeout));
  const [fault] = [...globs, duration].flatMap((each) => ('fault' in each ? [each.fault] : []));
  if (fault || Boolean(command) === Boolean(plugin && gate)) {
    const cause = fault ?? 'it needs either a "command", or a "plugin" and a "gate".';
    reader.diagnostics.push(
      at(line).error('bad-gates', `gate "${name}": ${cause}`, 'Fix it; until then it does not run.'),
    );
    return undefined;
  }
  return {
    line,
    digest: digestOf(powers),
    description,
    command,
    reference: plugin && gate ? { plugin, gate } : undefined,
    timeoutMs: 'ms' in duration ? duration.ms : undefined,
    keywords,
    paths: globs.flatMap((glob) => ('fault' in glob ? [] : [glob])),
    onPass: stepName(read.on_pass, reader),
    onFail: stepName(read.on_fail, reader),
  };
}

/** An action may be in any letter case, unless a gate has that very name. */
function stepName(written: string | undefined, { document }: Reader): string | undefined {
  const isAction =
    written &&
    /^\s*(?:continue|block|stop)\s*$/i.test(written) &&
    !own(asObject(asObject(document.value).gates), written);
  return isAction ? written.trim().toUpperCase() : written;
}

function readHook(event: string, value: unknown, reader: Reader): GateHook | undefined {
  const line = reader.document.lineOf(['hooks', event]);
  const spec = own(EVENTS, event);
  if (spec?.unregistered || (!spec && !own(GATE_EVENTS, event))) {
    const hint = suggest(event, [...Object.keys(EVENTS), ...Object.keys(GATE_EVENTS)]);
    const message = spec
      ? `hookify has no hook on ${event}: ${spec.unregistered}.`
      : `unknown event "${event}".${hint}`;
    reader.diagnostics.push(at(line).error('unknown-event', message, 'Its gates do not run. Choose another event.'));
    return undefined;
  }
  const read = validate(hookSchema, { path: ['hooks', event], value }, reader);
  const { gates = [], enabled_tools: tools = [], enabled_agents: agents = [] } = read ?? {};
  return read && { line, digest: digestOf([tools, agents]), gates, tools, agents };
}

function validate<T extends z.ZodMiniObject>(
  schema: T,
  { path, value }: { path: string[]; value: unknown },
  { document, diagnostics }: Reader,
): z.output<T> | undefined {
  const known = Object.keys(schema.shape);
  for (const key of Object.keys(asObject(value))) {
    if (known.includes(key) || /^[_$]|^comment/.test(key)) continue;
    const { warning } = at(document.lineOf([...path, key]));
    diagnostics.push(
      warning('unknown-key', `unknown key "${key}".${suggest(key, known)}`, 'It is ignored. Correct it or remove it.'),
    );
  }
  // Tools that write JSON give `null` for a key that has no value.
  const given = isObject(value) ? Object.fromEntries(Object.entries(value).filter(([, each]) => each !== null)) : value;
  const result = schema.safeParse(given);
  for (const issue of result.error?.issues ?? []) {
    const place = [...path, ...issue.path.map(String)];
    const message = `"${place.join('.')}" has the wrong kind of value.`;
    const fix = issue.code === 'invalid_type' ? `Make it of the type ${issue.expected}.` : 'Correct it.';
    diagnostics.push(at(document.lineOf(place)).error('bad-gates', message, fix));
  }
  return result.data;
}
