import { Option } from 'commander';
import { LAX_JSON, type SettingsFile, saveSettings } from '../../settings/files.ts';
import { commonEnds } from '../../util/text.ts';
import { print, shownPath } from './output.ts';

const CONTEXT_LINES = 2;

export interface DryRun {
  dryRun?: boolean;
}

export function dryRunOption(): Option {
  return new Option('--dry-run', 'print the diff, and change nothing');
}

/** Saves a settings file and says what was `done`; or, in a dry run, prints the diff. */
export function applyChange(settings: SettingsFile, text: string, done: string, { dryRun }: DryRun): void {
  if (dryRun) {
    printDiff(shownPath(settings.file), settings.text, text);
    return;
  }
  if (text !== settings.text) saveSettings(settings, text);
  print(`${done} in ${shownPath(settings.file)}.`);
  if (settings.laxLine) print(['warning', 'yellow'], `: ${LAX_JSON} See: hookify lint`);
}

/** One hunk, from the first line that differs to the last. */
function printDiff(name: string, before: string, after: string): void {
  const [old = [], fresh = []] = [before, after].map((text) => (text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : []));
  const { head, tail } = commonEnds(old, fresh);
  const above = old.slice(Math.max(head - CONTEXT_LINES, 0), head);
  const below = old.slice(old.length - tail, old.length - tail + CONTEXT_LINES);
  const [removed = [], added = []] = [old, fresh].map((lines) => lines.slice(head, lines.length - tail));
  const range = (lines: string[]): string => `${head - above.length + 1},${above.length + lines.length + below.length}`;
  const shown = (line: string): string => line.replaceAll('\t', '    ');
  print([`--- ${name}\n+++ ${name}\n@@ -${range(removed)} +${range(added)} @@`, 'bold']);
  for (const line of above) print(` ${shown(line)}`);
  for (const line of removed) print([`-${shown(line)}`, 'red']);
  for (const line of added) print([`+${shown(line)}`, 'green']);
  for (const line of below) print(` ${shown(line)}`);
}
