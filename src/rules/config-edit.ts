import { join } from 'node:path';
import { type Document, parseDocument } from 'yaml';
import { decode } from '../util/encoding.ts';
import { updateFile } from '../util/update-file.ts';
import { type Diagnostic, isError } from './finding.ts';
import type { FileScope, Places } from './places.ts';
import { compileConfig, normaliseYaml } from './read/compile-config.ts';
import { setIn } from './yaml-edit.ts';

export function scopeDir(scope: FileScope, { user, project }: Places): string {
  return scope === 'user' ? user.dir : join(project, '.claude');
}

export function configFile(scope: FileScope, places: Places): string {
  return join(scopeDir(scope, places), scope === 'local' ? 'hookify.local.yaml' : 'hookify.yaml');
}

export function parseConfig(file: string, text: string): Document {
  const document = parseDocument(normaliseYaml(text), { prettyErrors: false });
  const [fault] = document.errors;
  if (fault) throw new Error(`${file} is not valid YAML (${fault.message}). Fix it first.`);
  return document;
}

/** Edits the text of a config file. An edit that would add a mistake is refused. */
export function editConfig(file: string, change: (text: string) => string): void {
  updateFile(file, (bytes = Buffer.from('version: 1\n')) => {
    const { text, encode } = decode(bytes);
    const edited = change(parseConfig(file, text).has('version') ? text : setIn(text, ['version'], 1));
    const mistakes = (yaml: string): Diagnostic[] => compileConfig(yaml).diagnostics?.filter(isError) ?? [];
    const known = mistakes(text).map(({ message }) => message);
    const added = mistakes(edited).find(({ message }) => !known.includes(message));
    if (added) throw new Error(`${added.message} Nothing was changed.`);
    return encode(edited);
  });
}
