// From a file's bytes to what it says. Never throws: a mistake is a remark on its line.
import { needsTrust, type RuleBody } from '../../engine/rule.ts';
import { decode } from '../../util/encoding.ts';
import { errorText, excerpt } from '../../util/text.ts';
import { finishesWithin } from '../../util/timeout.ts';
import { encodingRemark, error, isError, type Remark, urgent, warning } from '../finding.ts';
import type { Compiled, SourceKind } from '../source.ts';
import { compileConfig } from './config.ts';
import { digestOf } from './digest.ts';
import { readDocument } from './frontmatter.ts';
import { compileGates } from './gates.ts';
import { type ReadRule, readRule } from './rule.ts';
import { type Mapping, toPlain } from './scalars.ts';
import { inspect } from './soundness.ts';

const LONGEST_COMPILE_MS = 2000;
/** Keys that change nothing about what a rule may do, so that editing them keeps its trust. */
const HARMLESS_KEYS = ['name', 'description', 'enabled', 'examples'];

/** What a rule or context file says, and what that was read from. */
type CompiledRule = Compiled & { read?: ReadRule };

export function compileSource(kind: SourceKind, name: string, bytes: Buffer): Compiled {
  return guarded(() => {
    const { text, doubtAt } = decode(bytes);
    const compiled = compileText(kind, name, text);
    const isInDoubt = doubtAt !== undefined && (compiled.rule || compiled.config || compiled.gates);
    return isInDoubt
      ? { ...compiled, remarks: [encodingRemark(text, doubtAt), ...(compiled.remarks ?? [])] }
      : compiled;
  });
}

/** A compile that throws or stalls ends in a remark. */
export function guarded(compile: () => CompiledRule): CompiledRule {
  try {
    return promptly(compile);
  } catch (fault) {
    return {
      remarks: [
        error(1, 'unreadable-file', `the file cannot be read: ${errorText(fault)}.`, 'Simplify it, or remove it.'),
      ],
    };
  }
}

/** A file that is built to make the readers backtrack must not hang the hook. A machine that is only busy gets more time. */
function promptly(compile: () => Compiled): Compiled {
  const start = process.cpuUsage();
  let compiled: Compiled | undefined;
  while (!compiled) {
    if (process.cpuUsage(start).user > LONGEST_COMPILE_MS * 900) throw new Error('reading it takes too long');
    finishesWithin(LONGEST_COMPILE_MS, () => {
      compiled = compile();
    });
  }
  return compiled;
}

function compileText(kind: SourceKind, name: string, text: string): Compiled {
  if (kind === 'config') return compileConfig(text);
  if (kind === 'gates' || kind === 'plugin-gates') return compileGates(text, kind === 'plugin-gates');
  if (kind === 'stray') return strayFile(name, text);
  const { read, ...compiled } = compileRule(kind, name, text);
  return compiled;
}

export function compileRule(kind: SourceKind, name: string, text: string): CompiledRule {
  const { front, fault, strays = [], body } = readDocument(text);
  if (kind === 'maybe-rule' && !hasEvent(text)) return {};
  const defaults = kind === 'context' ? contextDefaults(name) : { name };
  const remarks = strays.map(({ number, text }): Remark => {
    const message = `expected "key: value", but found "${excerpt(text, 60)}".`;
    return urgent(warning(number, 'bad-frontmatter', message, 'The line is ignored. Correct it or remove it.'));
  });
  if (fault)
    remarks.push(
      error(fault.line, 'bad-frontmatter', fault.message, 'Keep the keys between two lines "---", one to a line.'),
    );
  else if (!front && kind !== 'context')
    remarks.push(
      error(
        1,
        'bad-frontmatter',
        'the file has no frontmatter.',
        'Start it with a line "---", the keys, and another "---".',
      ),
    );

  const empty: Mapping = { kind: 'map', line: 1, pairs: [] };
  const read = readRule(front ?? empty, body, defaults, remarks);
  const { rule, keys } = read;
  if (kind === 'context' && /^(?:session-end|notification-receive)$/.test(name)) {
    const message = `Claude Code delivers no context ${name === 'session-end' ? 'when a session ends' : 'on a notification'}.`;
    return {
      rule: { ...rule, events: [] },
      remarks: [warning(1, 'undeliverable-context', message, 'Move the text to agent-stop.md or session-start.md.')],
    };
  }
  if (kind === 'context' && !body && !rule.check) rule.events = [];
  else if (!remarks.some(isError)) remarks.push(...inspect(read));

  const powers = [...keys.nodes]
    .filter(([key]) => !HARMLESS_KEYS.includes(key))
    .map(([key, node]) => [key, toPlain(node)]);
  const variables = body.match(/\{\{env\.[\w.]+\}\}/g);
  return {
    read,
    rule,
    digest: needsTrust(rule) ? digestOf(Object.fromEntries(powers)) : undefined,
    envDigest: variables ? digestOf([...new Set(variables)].sort()) : undefined,
    remarks: remarks.length > 0 ? remarks : undefined,
  };
}

export function hasEvent(text: string): boolean {
  const front = /^\s*---[ \t]*[\r\n]([\s\S]*?)(?:[\r\n]---|$)/.exec(text)?.[1] ?? '';
  return /^[ \t]*event[ \t]*:/im.test(front);
}

/** A context file's name says when it is due. */
function contextDefaults(name: string): Pick<RuleBody, 'name'> & Partial<RuleBody> {
  const [cue = name, folder] = name.split('/').reverse();
  const due = (events: string[], when: RuleBody['when'] = ['before']): ReturnType<typeof contextDefaults> => ({
    name,
    cue,
    action: 'context',
    events,
    when,
  });
  if (cue === 'session-start') return due([cue]);
  if (cue === 'prompt-submit') return due(['prompt']);
  if (cue === 'agent-stop') return due(['stop']);
  if (cue.endsWith('-start')) return due(folder ? [folder] : ['skill', 'subagent-start']);
  if (cue.endsWith('-end')) return due(folder ? ['stop'] : ['stop', 'subagent-stop']);
  return due(['tool'], [cue.endsWith('-pre') ? 'before' : 'after']);
}

function strayFile(name: string, text: string): Compiled {
  const isConfig = /\.ya?ml$/i.test(name);
  if (!isConfig && !hasEvent(text)) return {};
  const stem = name.replace(/^\.?hookify[-_. ]?|(?:\.(?:local|md|markdown|txt|hookify))+$/gi, '') || 'NAME';
  const meant = `hookify${isConfig ? '' : `.${stem}`}${/\blocal\b/i.test(name) ? '.local' : ''}.${isConfig ? 'yaml' : 'md'}`;
  return {
    remarks: [
      urgent(warning(1, 'near-miss-name', 'hookify does not load a file of this name.', `Rename it to ${meant}.`)),
    ],
  };
}
