// All that the command prints goes through here, so that users' text cannot redraw the terminal.
import stringWidth from 'string-width';
import { displayPath } from '../../hosts/claude/dirs.ts';
import type { Finding } from '../../rules/finding.ts';
import { visible } from '../../util/escape.ts';
import { formatJson } from '../../util/json.ts';

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, bold: 1, dim: 2 };
export type Colour = keyof typeof COLOURS;
export type Cell = string | [text: string, colour: Colour | undefined];

const GAP = '  ';
const NARROWEST_COLUMN = 12;

export function print(...cells: Cell[]): void {
  process.stdout.write(`${cells.map((cell) => paint(visible(textOf(cell)), cell)).join('')}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`hookify: ${visible(text)}\n`);
}

/** Prints an error, and lets the command go on to end with exit code 1. */
export function printFailure(text: string): void {
  printError(text);
  process.exitCode = 1;
}

export function printJson(value: unknown): void {
  process.stdout.write(formatJson(value).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, visible));
}

/** Aligns the columns, and on a terminal cuts the widest ones until the rows fit. A column of names is never cut. */
export function printTable(rows: Cell[][], headings?: string[]): void {
  const all = headings ? [headings.map((heading): Cell => [heading, 'dim']), ...rows] : rows;
  const texts = all.map((row) => row.map((cell) => visible(textOf(cell)).replaceAll('\n', '\\n')));
  const widths = (texts[0] ?? []).map((_, c) =>
    texts.reduce((widest, row) => Math.max(widest, stringWidth(row[c] ?? '')), 0),
  );
  const room = terminalWidth() - GAP.length * (widths.length - 1);
  const holdsNames = widths.map((_, c) => texts.every((row) => !/[\s/\\]/.test(row[c] ?? '')));
  while (widths.reduce((sum, width) => sum + width, 0) > room) {
    const loose = widths.map((width, c) => (holdsNames[c] ? 0 : width));
    if (Math.max(...loose) <= NARROWEST_COLUMN) break;
    const widest = loose.lastIndexOf(Math.max(...loose));
    widths[widest] = (widths[widest] ?? 0) - 1;
  }
  for (const [r, row] of texts.entries()) {
    const cells = row.map((text, c) => {
      const fitted = cut(text, widths[c] ?? 0);
      return paint(fitted, all[r]?.[c] ?? '') + ' '.repeat((widths[c] ?? 0) - stringWidth(fitted));
    });
    process.stdout.write(`${cells.join(GAP).trimEnd()}\n`);
  }
}

export function printFindings(findings: readonly Finding[]): void {
  for (const { file, line, severity, code, message, fix } of findings) {
    print(
      [`${shownPath(file)}:${line}: `, 'bold'],
      [severity, severity === 'error' ? 'red' : 'yellow'],
      `: ${message} `,
      [`[${code}]`, 'dim'],
    );
    print(`  ${fix}`);
  }
}

/** A line on stderr that the next one overwrites; '' clears it. Nothing, unless that is a terminal. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export function shownPath(file: string): string {
  return displayPath(file, process.cwd());
}

/** In local time, to the minute. */
export function shownTime(time: string | number | Date): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

export function actionCell(action: string): Cell {
  const colours: Record<string, Colour> = { block: 'red', halt: 'red', ask: 'yellow', warn: 'yellow', allow: 'green' };
  return [action, colours[action] ?? 'cyan'];
}

export function indented(text: string, margin = '  '): string {
  return margin + text.replaceAll('\n', `\n${margin}`);
}

export function terminalWidth(): number {
  return (process.stdout.isTTY && process.stdout.columns) || Number(process.env.COLUMNS) || Infinity;
}

function cut(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  const characters = [...text].slice(0, width);
  while (stringWidth(characters.join('')) >= width) characters.pop();
  return `${characters.join('')}…`;
}

function textOf(cell: Cell): string {
  return typeof cell === 'string' ? cell : cell[0];
}

function paint(text: string, cell: Cell): string {
  const colour = typeof cell === 'string' ? undefined : cell[1];
  const isColoured = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return colour && text && isColoured ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}
