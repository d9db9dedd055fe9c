import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Document, isScalar, isSeq, parseDocument } from 'yaml';
import { decode } from '../util/encoding.ts';
import { writeAtomic } from '../util/files.ts';
import { isError, type Remark } from './finding.ts';
import type { FileScope, Places } from './places.ts';
import { compileConfig, normaliseYaml } from './read/compile-config.ts';

export function scopeDir(scope: FileScope, { user, project }: Places): string {
  return scope === 'user' ? user.dir : join(project, '.claude');
}

export function configFile(scope: FileScope, places: Places): string {
  return join(scopeDir(scope, places), scope === 'local' ? 'hookify.local.yaml' : 'hookify.yaml');
}

export function readConfigDocument(file: string): { document: Document; text: string; encode(text: string): Buffer } {
  const { text, encode } = decode(existsSync(file) ? readFileSync(file) : Buffer.from('version: 1\n'));
  const document = parseDocument(normaliseYaml(text), { prettyErrors: false });
  const [fault] = document.errors;
  if (fault) throw new Error(`${file} is not valid YAML (${fault.message}). Mend it first.`);
  return { document, text, encode };
}

/** Edits a config file, keeping its comments. An edit that would add a mistake is refused. */
export function editConfig(file: string, change: (document: Document) => void): void {
  const { document, text, encode } = readConfigDocument(file);
  if (!document.has('version')) document.set('version', 1);
  change(document);
  const edited = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  const mistakes = (yaml: string): Remark[] => compileConfig(yaml).remarks?.filter(isError) ?? [];
  const known = mistakes(text).map(({ message }) => message);
  const added = mistakes(edited).find(({ message }) => !known.includes(message));
  if (added) throw new Error(`${added.message} Nothing was changed.`);
  writeAtomic(file, encode(text.includes('\r\n') ? edited.replaceAll('\n', '\r\n') : edited));
}

export function addToList(document: Document, key: string, values: readonly string[]): void {
  const existing = document.get(key, true);
  const list = isSeq(existing)
    ? existing
    : document.createNode(isScalar(existing) && existing.value ? [existing.value] : [], { flow: true });
  if (list !== existing) document.set(key, list);
  for (const value of values) if (!list.toJSON().includes(value)) list.add(document.createNode(value));
}

export function removeFromList(document: Document, key: string, values: readonly string[]): void {
  const list = document.get(key, true);
  if (isSeq(list))
    list.items = list.items.filter((item) => !values.includes(String(isScalar(item) ? item.value : item)));
}
