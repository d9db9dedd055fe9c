import {
  type AndOr,
  type Command,
  forEachChild,
  type Pipeline,
  parse,
  type Redirected,
  type Statement,
  type SyntaxNode,
} from 'unbash';
import { type Chain, extended } from '../../util/chain.ts';
import { asBash } from './as-bash.ts';
import { expandWord } from './expand-word.ts';
import { type Inner, innerCommands } from './inner-commands.ts';
import { isPlain } from './is-plain.ts';
import { printedBy } from './printed-by.ts';
import { readArguments } from './read-arguments.ts';
import { hereText, readRedirects } from './read-redirects.ts';
import type { Dialect, Printed, ShellLine, SimpleCommand } from './shell-line.ts';
import { applyBuiltin, dirAfter, newShellState, type ShellState, setOptions } from './shell-state.ts';

const DEEPEST_WRAPPING = 24;
const LONGEST_VALUE = 4096;
/** Any other command before `&&` is expected to succeed. */
const CONDITIONS = ['test', '[', 'grep', 'false'];
const MAY_SKIP_PARTS: SyntaxNode['type'][] = ['Case', 'While', 'Function'];

interface Walk {
  line: ShellLine;
  shell: ShellState;
  after: Chain<SimpleCommand>;
  depth: number;
  dialect: Dialect;
  /** The line as it was given, unless the positions of its nodes are those of another text. */
  source?: string;
  stdin?: Printed;
  pipedFrom?: SimpleCommand;
  isFed?: boolean;
  branches?: Chain<object>;
  wrapper?: SimpleCommand;
}

/** Finds the commands in a shell line. Nothing is run, and it never throws. */
export function parseShell(text: string, dialect: Dialect = 'bash'): ShellLine {
  const words = { unresolved: new Set<string>(), globs: new Set<string>(), data: [], spans: [] };
  const line: ShellLine = { commands: [], succeeded: [], parsed: true, plain: true, ...words };
  try {
    const script = parseAs(dialect, text);
    line.succeeded = visit(script, { line, shell: newShellState(), after: undefined, depth: 0, dialect, source: text });
    line.plain &&= line.parsed && isPlain(script);
  } catch {
    return { ...line, parsed: false, plain: false };
  }
  return line;
}

/** zsh's `>! file` writes to the file. The `!` becomes a space, so that positions stay as they are. */
function parseAs(dialect: Dialect, text: string): ReturnType<typeof parse> {
  if (dialect === 'powershell') return parse(asBash(text));
  let respelled = text;
  const respell = (node: SyntaxNode): void => {
    const at = node.type === 'Redirect' ? (node.target?.pos ?? 0) : 0;
    if (at > 0 && text.startsWith('>!', at - 1)) respelled = `${respelled.slice(0, at)} ${respelled.slice(at + 1)}`;
    forEachChild(node, respell);
  };
  if (text.includes('>!')) respell(parse(text));
  return parse(respelled);
}

/** Collects the commands under a node, and returns those that must have succeeded if the node did. */
function visit(node: SyntaxNode, walk: Walk): SimpleCommand[] {
  switch (node.type) {
    case 'Script':
      if (node.errors?.length) walk.line.parsed = false;
      return visitList(node.commands, walk);
    case 'CompoundList':
      return visitList(node.commands, walk);
    case 'AndOr':
      return visitAndOr(node, walk);
    case 'Pipeline':
      return visitPipeline(node, walk);
    case 'Command':
      return visitCommand(node, walk);
    case 'BraceGroup':
      return visit(node.body, walk);
    case 'Subshell':
      return visit(node.body, subshell(walk));
    case 'If': {
      const tested = visit(node.clause, walk);
      visit(node.then, { ...inBranch(node.then, walk), after: extended(walk.after, tested) });
      for (const branch of [...node.elif, ...(node.else ? [node.else] : [])]) visit(branch, inBranch(branch, walk));
      return [];
    }
    case 'Redirected':
      return visitRedirected(node, walk);
    default: {
      if (node.type === 'For') walk.shell.variables.delete(node.name.value);
      const inner = 'script' in node || node.type === 'Function' ? subshell(walk) : walk;
      const maySkip = MAY_SKIP_PARTS.includes(node.type);
      forEachChild(node, (child) => void visit(child, maySkip ? inBranch(child, inner) : inner));
      return [];
    }
  }
}

function inBranch(branch: SyntaxNode, walk: Walk): Walk {
  return { ...walk, branches: extended(walk.branches, [branch]) };
}

function subshell(walk: Walk): Walk {
  return { ...walk, shell: { ...walk.shell, variables: new Map(walk.shell.variables) } };
}

/** All that the commands of a group print goes to its file. In a loop or a branch, how often is not known. */
function visitRedirected({ command: group, redirects }: Redirected, walk: Walk): SimpleCommand[] {
  const first = walk.line.commands.length;
  const known = visit(group, walk);
  const commands = walk.line.commands.slice(first);
  const body = group.type === 'BraceGroup' || group.type === 'Subshell' ? group.body.commands : [];
  const isStraight = body.length === commands.length && commands.every((each) => each.redirects.length === 0);
  const text = commands.map(({ stdout }) => stdout?.text).join('');
  const isExact = isStraight && commands.every(({ stdout }) => stdout?.isExact);
  const files = readRedirects(redirects, walk, commands.every(({ stdout }) => stdout) ? { text, isExact } : undefined);
  for (const command of commands) command.redirects.push(...files);
  for (const redirect of redirects) visit(redirect, walk);
  return known;
}

function visitList(statements: readonly Statement[], walk: Walk): SimpleCommand[] {
  const known: SimpleCommand[][] = [];
  let { after } = walk;
  for (const statement of statements) {
    const { command, background } = statement;
    const found = visit(command, { ...(background ? subshell(walk) : walk), after });
    const decides = statement === statements.at(-1) || (walk.shell.errexit && command.type !== 'AndOr');
    if (background || !(decides || exitsOnFailure(command))) continue;
    known.push(found);
    after = extended(after, found);
  }
  return known.flat();
}

function visitAndOr(node: AndOr, walk: Walk): SimpleCommand[] {
  let known: SimpleCommand[][] = [];
  let { after, branches } = walk;
  for (const [i, command] of node.commands.entries()) {
    if (node.operators[i - 1] === '||') {
      visit(command, inBranch(command, walk));
      if (!isFailingExit(command)) [known, after] = [[], walk.after];
      continue;
    }
    const found = visit(command, { ...walk, after, branches });
    if (command.type === 'TestCommand' || found.some(({ name }) => CONDITIONS.includes(name)))
      branches = extended(branches, [command]);
    known.push(found);
    after = extended(after, found);
  }
  return known.flat();
}

/** `a || exit 1`: what follows runs only if `a` succeeded. */
function exitsOnFailure(node: SyntaxNode): boolean {
  return node.type === 'AndOr' && node.operators.at(-1) === '||' && isFailingExit(node.commands.at(-1));
}

function isFailingExit(node: SyntaxNode | undefined): boolean {
  return node?.type === 'Command' && node.name?.value === 'exit' && node.args[0]?.text !== '0';
}

function visitPipeline({ commands, prefixes }: Pipeline, walk: Walk): SimpleCommand[] {
  let { stdin, pipedFrom } = walk;
  const known = commands.map((command) => {
    const found = visit(command, { ...subshell(walk), stdin, pipedFrom });
    pipedFrom = command.type === 'Command' ? found[0] : walk.line.commands.at(-1);
    stdin = command.type === 'Command' ? pipedFrom?.stdout : undefined;
    return found;
  });
  if (prefixes.some((prefix) => prefix.type === 'Negation')) return [];
  return walk.shell.pipefail ? known.flat() : (known.at(-1) ?? []);
}

function visitCommand(node: Command, walk: Walk): SimpleCommand[] {
  const first = walk.line.commands.length;
  const unfed = walk.stdin || walk.pipedFrom ? { ...walk, stdin: undefined, pipedFrom: undefined } : walk;
  forEachChild(node, (child) => void visit(child, unfed));
  const { variables } = walk.shell;
  const written = [...(node.name ? [node.name] : []), ...node.args];
  const words = written.flatMap((word) => (word.type === 'Word' ? expandWord(word, walk) : [word.text]));
  const assigned = (parts: Command['args'] | Command['prefix']): [name: string, value: string][] =>
    parts.flatMap((part) => {
      if (part.type !== 'Assignment' || part.value.type !== 'Word' || part.append) return [];
      return [[part.name, expandWord(part.value, walk).join(' ').slice(0, LONGEST_VALUE)]];
    });
  const lasting = assigned(node.name ? node.args : node.prefix);
  const own = assigned(node.prefix).map((pair) => pair.join('='));
  for (const [name, value] of lasting) variables.set(name, value);
  if (words[0] === 'export') {
    const names = [...lasting.map(([name]) => name), ...words.slice(1).filter((word) => variables.has(word))];
    walk.shell.exported = extended(
      walk.shell.exported,
      names.map((name) => `${name}=${variables.get(name)}`),
    );
  }
  const assignments = extended(walk.shell.exported, own);
  const text = written.map((word) => word.text).join(' ');
  const stdin = hereText(node.redirects, walk) ?? walk.stdin;
  const inside = walk.line.commands.length;
  const known = addCommand(words, { text, assignments }, stdin === walk.stdin ? walk : { ...walk, stdin });
  // A redirect is also that of the commands which a wrapper or a shell goes on to run.
  const redirects = readRedirects(node.redirects, walk, known[0]?.stdout);
  for (const command of walk.line.commands.slice(inside)) command.redirects.push(...redirects);
  if (walk.dialect === 'bash' && node.name && walk.source?.startsWith(node.name.text, node.name.pos))
    walk.line.spans.push({ start: node.pos, end: node.end, commands: walk.line.commands.slice(inside) });
  const spans = dataSpans(node, walk.source);
  if (spans.length > 0) {
    const commands = walk.line.commands.slice(first);
    for (const { pos, end } of spans) walk.line.data.push({ start: pos, end, commands });
  }
  return known;
}

function dataSpans({ args, redirects }: Command, source: string | undefined): { pos: number; end: number }[] {
  const words = [...args, ...redirects.map((each) => (each.type === 'HereString' ? each.target : undefined))];
  const quoted = words
    .flatMap((word) => (word?.type === 'Word' && word.parts) || [])
    .filter(({ type }) => type.endsWith('Quoted'));
  const bodies = redirects.flatMap((each) => (each.type === 'HereDoc' ? each.body : []));
  return [...quoted, ...bodies].filter(({ pos, text }) => source?.startsWith(text, pos));
}

function addCommand(
  words: string[],
  { text, assignments }: Pick<SimpleCommand, 'text' | 'assignments'>,
  walk: Walk,
): SimpleCommand[] {
  const { line, shell, after, stdin, pipedFrom, isFed, branches, wrapper } = walk;
  // A spread would give each command a shape of its own, at several times the time and memory.
  const command: SimpleCommand = Object.assign(readArguments(words, walk.dialect), {
    text,
    assignments,
    redirects: [],
    dir: shell.dir,
    after,
    stdin,
    pipedFrom,
    isFed,
    branches,
    wrapper,
  });
  command.stdout = isFed ? undefined : printedBy(command, line.unresolved);
  line.commands.push(command);
  applyBuiltin(shell, command);

  const inners = innerCommands(command);
  if (inners.length > 0) line.plain = false;
  if (inners.length > 0 && walk.depth >= DEEPEST_WRAPPING) line.parsed = false;
  const known = (walk.depth < DEEPEST_WRAPPING ? inners : []).map((inner) => {
    const found = visitInner(inner, command, { ...subshell(walk), depth: walk.depth + 1, wrapper: command });
    if (inner.kind === 'command' && inner.decides) command.stdout = found[0]?.stdout;
    return inner.decides ? found : [];
  });
  return [command, ...known.flat()];
}

function visitInner(inner: Inner, outer: SimpleCommand, walk: Walk): SimpleCommand[] {
  if (inner.kind === 'command') {
    const assignments = extended(outer.assignments, inner.assignments ?? []);
    if (inner.dir) walk.shell.dir = dirAfter(walk.shell.dir, inner.dir);
    return addCommand(
      inner.words,
      { text: inner.words.join(' '), assignments },
      { ...walk, isFed: walk.isFed || inner.isFed },
    );
  }
  const shell = { ...walk.shell, exported: outer.assignments, errexit: false, pipefail: false };
  setOptions(shell, inner.options);
  const { text, dialect = 'bash' } = inner;
  return visit(parseAs(dialect, text), { ...walk, shell, dialect, source: undefined, stdin: undefined });
}
