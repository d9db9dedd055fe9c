import {
  type AndOr,
  type Command,
  forEachChild,
  type Pipeline,
  parse,
  type Redirection,
  type Statement,
  type SyntaxNode,
} from 'unbash';
import type { Chain } from '../../util/chain.ts';
import { extended } from '../../util/chain.ts';
import { isAbsolute } from '../paths.ts';
import { expandWord } from './expand-word.ts';
import type { Inner } from './inner-commands.ts';
import { innerCommands } from './inner-commands.ts';
import { isPlain } from './is-plain.ts';
import { readArguments } from './read-arguments.ts';
import type { FileRedirect, ShellLine, SimpleCommand } from './shell-line.ts';
import { redirectMode } from './shell-line.ts';

const DEEPEST_WRAPPING = 24;
const LONGEST_VALUE = 4096;

/** What commands can change for those that follow. A subshell works on a copy. */
interface Shell {
  dir: string;
  variables: Map<string, string>;
  exported: Chain<string>;
  errexit: boolean;
  pipefail: boolean;
}

interface Walk {
  line: ShellLine;
  shell: Shell;
  after: Chain<SimpleCommand>;
  depth: number;
  stdin?: string;
}

/** Finds the commands in a shell line. Nothing is run, and it never throws. */
export function parseShell(text: string): ShellLine {
  const line: ShellLine = { commands: [], succeeded: [], parsed: true, plain: true };
  const shell: Shell = { dir: '.', variables: new Map(), exported: undefined, errexit: false, pipefail: false };
  try {
    const script = parse(text);
    line.succeeded = visit(script, { line, shell, after: undefined, depth: 0 });
    line.plain &&= line.parsed && isPlain(script);
  } catch {
    return { ...line, parsed: false, plain: false };
  }
  return line;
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
      visit(node.then, { ...walk, after: extended(walk.after, tested) });
      for (const branch of [...node.elif, ...(node.else ? [node.else] : [])]) visit(branch, walk);
      return [];
    }
    case 'Redirected': {
      const first = walk.line.commands.length;
      const known = visit(node.command, walk);
      for (const command of walk.line.commands.slice(first)) command.redirects.push(...files(node.redirects, walk));
      for (const redirect of node.redirects) visit(redirect, walk);
      return known;
    }
    default: {
      const inner = 'script' in node || node.type === 'Function' ? subshell(walk) : walk;
      forEachChild(node, (child) => void visit(child, inner));
      return [];
    }
  }
}

function subshell(walk: Walk): Walk {
  return { ...walk, shell: { ...walk.shell, variables: new Map(walk.shell.variables) } };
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
  let { after } = walk;
  for (const [i, command] of node.commands.entries()) {
    if (node.operators[i - 1] === '||') {
      visit(command, walk);
      if (!isFailingExit(command)) [known, after] = [[], walk.after];
      continue;
    }
    const found = visit(command, { ...walk, after });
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
  const known = commands.map((command, i) => {
    const feeder = commands[i - 1];
    return visit(command, { ...subshell(walk), stdin: feeder?.type === 'Command' ? printed(feeder) : undefined });
  });
  if (prefixes.some((prefix) => prefix.type === 'Negation')) return [];
  return walk.shell.pipefail ? known.flat() : (known.at(-1) ?? []);
}

/** What a command writes to a pipe, where the line spells it out. */
function printed({ name, args, redirects }: Command): string | undefined {
  if (name?.value === 'cat') return hereText(redirects);
  if (name?.value !== 'echo' && name?.value !== 'printf') return undefined;
  const words = args.map((arg) => (arg.type === 'Word' ? arg.value : arg.text));
  return words
    .filter((word, i) => i > 0 || !/^(?:-[neE]+|%s(?:\\n)?)$/.test(word))
    .join(' ')
    .replaceAll('\\n', '\n');
}

function hereText(redirects: readonly Redirection[]): string | undefined {
  const here = redirects.findLast((redirect) => redirect.type !== 'Redirect');
  return here?.type === 'HereDoc' ? here.body.text : here?.target?.value;
}

function files(redirects: readonly Redirection[], { shell }: Walk): FileRedirect[] {
  return redirects.flatMap((redirect) => {
    if (redirect.type !== 'Redirect' || !redirect.target) return [];
    const isDescriptor = redirect.operator.endsWith('&') && /^(?:\d+|-)$/.test(redirect.target.text);
    const mode = redirectMode(redirect.operator);
    return isDescriptor ? [] : expandWord(redirect.target, shell.variables).map((file) => ({ mode, file }));
  });
}

function visitCommand(node: Command, walk: Walk): SimpleCommand[] {
  forEachChild(node, (child) => void visit(child, walk));
  const { variables } = walk.shell;
  const written = [...(node.name ? [node.name] : []), ...node.args];
  const words = written.flatMap((word) => (word.type === 'Word' ? expandWord(word, variables) : [word.text]));
  const assigned = (parts: Command['args'] | Command['prefix']): [name: string, value: string][] =>
    parts.flatMap((part) => {
      if (part.type !== 'Assignment' || part.value.type !== 'Word' || part.append) return [];
      return [[part.name, expandWord(part.value, variables).join(' ').slice(0, LONGEST_VALUE)]];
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
  const stdin = hereText(node.redirects) ?? walk.stdin;
  return addCommand(words, { text, assignments, redirects: files(node.redirects, walk) }, { ...walk, stdin });
}

function addCommand(
  words: string[],
  { text, assignments, redirects }: Pick<SimpleCommand, 'text' | 'assignments' | 'redirects'>,
  walk: Walk,
): SimpleCommand[] {
  const { line, shell, after } = walk;
  const command = { ...readArguments(words), text, assignments, redirects, dir: shell.dir, after };
  line.commands.push(command);
  if (command.program === 'set') setOptions(shell, words.slice(1));
  if (command.program === 'cd' || command.program === 'pushd') changeDir(shell, command.operands[0]?.text ?? '~');

  const inners = innerCommands(words, walk.stdin);
  if (inners.length > 0) line.plain = false;
  if (inners.length > 0 && walk.depth >= DEEPEST_WRAPPING) line.parsed = false;
  const known = (walk.depth < DEEPEST_WRAPPING ? inners : []).map((inner) => {
    const found = visitInner(inner, command, { ...subshell(walk), depth: walk.depth + 1 });
    return inner.decides ? found : [];
  });
  return [command, ...known.flat()];
}

function visitInner(inner: Inner, outer: SimpleCommand, walk: Walk): SimpleCommand[] {
  if (inner.kind === 'command') {
    const assignments = extended(outer.assignments, inner.assignments ?? []);
    return addCommand(inner.words, { text: inner.words.join(' '), assignments, redirects: [...outer.redirects] }, walk);
  }
  const shell = { ...walk.shell, exported: outer.assignments, errexit: false, pipefail: false };
  setOptions(shell, inner.options);
  return visit(parse(inner.text), { ...walk, shell, stdin: undefined });
}

function setOptions(shell: Shell, words: string[]): void {
  for (const [i, word] of words.entries()) {
    if (word === 'pipefail' || word === 'errexit') shell[word] = words[i - 1]?.startsWith('-') ?? false;
    else if (/^[-+][a-z]*e[a-z]*$/.test(word)) shell.errexit = word.startsWith('-');
  }
}

function changeDir(shell: Shell, target: string): void {
  const restarts = isAbsolute(target) || /^(?:~|\$(?!PWD\b))/.test(target);
  if (target === '-') shell.dir = '.';
  else shell.dir = restarts ? target : `${shell.dir}/${target.replace(/^\$PWD\b/, '.')}`;
}
