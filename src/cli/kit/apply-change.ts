import { Option } from 'commander';
import { structuredPatch } from 'diff';
import { assertEditable, editSettings, LAX_JSON, readSettings, type SettingsFile } from '../../settings/files.ts';
import { whyIgnored } from '../../settings/invalid-values.ts';
import { type Colour, print, shownPath } from './output.ts';

const CONTEXT_LINES = 2;
const LINE_COLOURS: Record<string, Colour> = { '-': 'red', '+': 'green' };

export interface DryRun {
  dryRun?: boolean;
}

export function dryRunOption(): Option {
  return new Option('--dry-run', 'print the diff, and change nothing');
}

/** The new text of a settings file, and what to tell the user was done. */
export type SettingsEdit = (current: SettingsFile) => { text: string; done: string };

/** Edits a settings file and says what was done; or, in a dry run, prints the diff. */
export function applyChange(settings: SettingsFile, edit: SettingsEdit, { dryRun }: DryRun): void {
  assertEditable(settings);
  if (dryRun) {
    printDiff(shownPath(settings.file), settings.text, edit(settings).text);
    return;
  }
  let report = '';
  const { laxLine } = editSettings(settings, (current) => {
    const { text, done } = edit(current);
    report = done;
    return text;
  });
  print(`${report} in ${shownPath(settings.file)}.`);
  const ignored = whyIgnored(readSettings(settings.scope, settings.file));
  const warning = laxLine ? LAX_JSON : ignored && `Claude Code ignores this file: ${ignored}`;
  if (warning) print(['warning', 'yellow'], `: ${warning} See: hookify lint`);
}

export function printDiff(name: string, before: string, after: string): void {
  const options = { context: CONTEXT_LINES, stripTrailingCr: true };
  print([`--- ${name}\n+++ ${name}`, 'bold']);
  for (const hunk of structuredPatch(name, name, before, after, '', '', options).hunks) {
    print([`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`, 'bold']);
    for (const line of hunk.lines)
      print([line.replaceAll('\t', '    ').replace(/\r$/, ''), LINE_COLOURS[line.charAt(0)]]);
  }
}
