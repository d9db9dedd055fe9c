// The statements of a repository's instruction files: their paragraphs, list items and table rows.

import { Lexer, type Token, type Tokens } from 'marked';
import { normalizePath, relative, resolve } from '../engine/paths.ts';
import { bareWords, instructionFile, shownText, withoutLineMarks } from '../engine/quotes.ts';
import type { Facts } from '../engine/world.ts';
import { regularFiles } from '../plugins/fetch-pack.ts';
import { listFiles } from '../util/ask-git.ts';
import { findCheckout } from '../util/git.ts';

export interface InstructionStatement {
  /** From the project's root. */
  file: string;
  line: number;
  text: string;
}

const INSTRUCTIONS = /(?:^|\/)(?:(?:CLAUDE|AGENTS)(?:\.local|\.override)?\.md|\.claude\/rules\/.+\.md)$/;
const IMPORT = /(?<=^|\s)@([\w.~/-]*[\w-])/g;

/** The instruction files of a project. The local ones are usually ignored, so they are looked for beside the others. */
export function instructionFiles(root: string): string[] {
  const listed = findCheckout(root) && listFiles(root, ['--cached', '--others', '--exclude-standard']);
  const rules = regularFiles(`${root}/.claude/rules`).map((name) => `.claude/rules/${name}`);
  const found = [...(listed ?? regularFiles(root)), ...rules].filter((name) => INSTRUCTIONS.test(name)).sort();
  const dirs = ['.', '.claude', ...found.map((name) => `${name}/..`)];
  const beside = dirs.flatMap((dir) =>
    ['CLAUDE.md', 'AGENTS.md', 'CLAUDE.local.md', 'AGENTS.local.md'].map((name) => `${dir}/${name}`),
  );
  return [...beside, ...found].map((name) => normalizePath(`${root}/${name}`));
}

/** Each file is read once, however many links and imports lead to it. */
export function readStatements(files: string[], root: string, facts: Facts): InstructionStatement[] {
  const seen = new Set<string>();
  const read = (path: string): InstructionStatement[] => {
    const real = facts.disk.kind(path) === 'file' ? instructionFile(path, root, facts) : undefined;
    if (real === undefined || seen.has(real)) return [];
    seen.add(real);
    const { statements, imports } = parseInstructions(facts.disk.text(real) ?? '');
    const imported = imports.flatMap((name) => read(resolve(normalizePath(`${real}/..`), name, facts.home)));
    return [...statements.map((statement) => ({ file: relative(root, real), ...statement })), ...imported];
  };
  return files.flatMap(read);
}

function parseInstructions(written: string): { statements: { line: number; text: string }[]; imports: string[] } {
  const text = shownText(written);
  const lines = text.split('\n').map(bareWords);
  const statements: { line: number; text: string }[] = [];
  const imports: string[] = [];
  let next = 0;
  /** The parser gives no positions, so each part is looked for from where the one before it ended. */
  const lineOf = (raw: string): number => {
    const at = lines.findIndex((line, i) => i >= next && line.includes(bareWords(raw.split('\n', 1)[0] ?? '')));
    if (at >= 0) next = at + raw.trimEnd().split('\n').length;
    return at < 0 ? next : at + 1;
  };
  const add = (raw: string): void => {
    const prose = raw.replace(/`[^`]*`/g, '');
    imports.push(...[...prose.matchAll(IMPORT)].map(([, name = '']) => name));
    const line = lineOf(raw);
    if (bareWords(raw.replace(IMPORT, '').replace(/<\/?\w[^>]*>/g, '')))
      statements.push({ line, text: withoutLineMarks(raw).replace(/\s+/g, ' ').trim() });
  };
  const visit = (token: Token): void => {
    const last = statements.at(-1);
    if (token.type === 'list') (token as Tokens.List).items.forEach(visit);
    else if (token.type === 'list_item' || token.type === 'blockquote') token.tokens?.forEach(visit);
    else if (token.type === 'paragraph' || token.type === 'text' || token.type === 'html') add(token.text);
    else if (token.type === 'heading') lineOf(token.text);
    else if (token.type === 'table')
      for (const [i, row] of token.raw.trim().split('\n').entries()) (i < 2 ? lineOf : add)(row);
    else if (token.type === 'code' && lineOf(token.text) && last) last.text += `\n${token.text}`;
  };
  Lexer.lex(text).forEach(visit);
  return { statements, imports };
}
