// Edits YAML text by splicing. Printing the parsed document again would respell numbers and move white space.

import { isDeepStrictEqual } from 'node:util';
import type { Document, YAMLMap, YAMLSeq, Node as YamlNode, Pair as YamlPair } from 'yaml';
import { isCollection, isMap, isNode, isPair, isScalar, isSeq, parseDocument, stringify } from 'yaml';
import { attempt } from '../util/errors.ts';
import { asArray, asObject, isObject, type JsonObject, putIn } from '../util/json.ts';
import { lineAt } from '../util/text.ts';
import { normaliseYaml } from './read/compile-config.ts';

type YamlPath = readonly string[];
/** Replaces the text from `start` to `end`. */
type Splice = [start: number, end: number, text: string];

/** A text, and its syntax tree with the places that its nodes have in that very text. */
interface YamlFile {
  text: string;
  document: Document;
  spanOf(node: unknown): [start: number, end: number];
}

export function setIn(text: string, path: YamlPath, value: unknown): string {
  const file = openYaml(text);
  return applied(file, spliceToSet(file, path, value), (data) => putIn(data, path, value));
}

export function deleteIn(text: string, path: YamlPath): string {
  const file = openYaml(text);
  const map = file.document.getIn(path.slice(0, -1), true);
  const pair = isMap(map) ? pairOf(map, path.at(-1)) : undefined;
  return isMap(map) && pair
    ? applied(file, spliceToRemove(file, map, pair), (data) => putIn(data, path, undefined))
    : text;
}

export function addToList(text: string, key: string, value: string): string {
  const file = openYaml(text);
  const list = file.document.get(key, true);
  const items = [file.document.toJS()?.[key] ?? []].flat();
  if (items.includes(value)) return text;
  if (!isSeq(list)) return setIn(text, [key], [...items, value]);
  return applied(file, spliceToAppend(file, list, inline(value)), (data) => putIn(data, [key], [...items, value]));
}

/** Adds a map to a list, in the list's own style. */
export function appendMap(text: string, key: string, value: JsonObject): string {
  const file = openYaml(text);
  const list = file.document.get(key, true);
  if (!isSeq(list)) return setIn(text, [key], [value]);
  const item = list.flow
    ? inline(value)
    : stringify(value)
        .trimEnd()
        .replaceAll('\n', `\n${marginOf(file, list)}  `);
  return applied(file, spliceToAppend(file, list, item), (data) => putIn(data, [key], [...asArray(data[key]), value]));
}

export function removeFromList(text: string, key: string, value: string): string {
  const file = openYaml(text);
  const list = file.document.get(key, true);
  const at = isSeq(list) ? list.items.findIndex((item) => isScalar(item) && String(item.value) === value) : -1;
  if (!isSeq(list) || at < 0) return text;
  const rest = (file.document.toJS()[key] as unknown[]).toSpliced(at, 1);
  const edited = applied(file, spliceToRemove(file, list, list.items[at]), (data) => putIn(data, [key], rest));
  return removeFromList(edited, key, value);
}

function spliceToSet(file: YamlFile, path: YamlPath, value: unknown): Splice {
  const { text, document, spanOf } = file;
  const [key = '', ...deeper] = path;
  if (!isMap(document.contents)) return lineAfter(text, text.trimEnd().length, entry(path, value, ''));
  let map: YAMLMap = document.contents;
  let pair = pairOf(map, key);
  while (pair && deeper.length > 0 && isMap(pair.value)) {
    map = pair.value;
    pair = pairOf(map, deeper.shift());
  }
  const missing = path.slice(-deeper.length - 1);
  if (!pair)
    return spliceToAppend(
      file,
      map,
      map.flow ? inlineEntry(missing, value) : entry(missing, value, marginOf(file, map)),
    );

  const colon = text.indexOf(':', spanOf(pair.key)[1]) + 1;
  const [start, end] = spanOf(pair.value);
  const isEmpty = start >= end;
  if (isEmpty && deeper.length > 0 && !map.flow) {
    const margin = `${marginOf(file, map)}  `;
    return lineAfter(text, colon, margin + entry(deeper, value, margin));
  }
  const written = deeper.length > 0 ? `{${inlineEntry(deeper, value)}}` : inline(value);
  if (isEmpty) return [colon, colon, ` ${written}`];
  return isCollection(pair.value) && !pair.value.flow ? [colon, end, ` ${written}`] : [start, end, written];
}

function spliceToAppend(file: YamlFile, collection: YAMLMap | YAMLSeq, item: string): Splice {
  const last = collection.items.at(-1);
  const at = last === undefined ? file.spanOf(collection)[0] + 1 : file.spanOf(last)[1];
  if (collection.flow) return [at, at, last === undefined ? item : `, ${item}`];
  return lineAfter(file.text, at, `${marginOf(file, collection)}${isSeq(collection) ? '- ' : ''}${item}`);
}

/** In a block, an item goes with its lines. In brackets, it goes with one comma. */
function spliceToRemove({ text, spanOf }: YamlFile, { items, flow }: YAMLMap | YAMLSeq, item: unknown): Splice {
  const [start, end] = spanOf(item);
  if (!flow)
    return [
      lineStart(text, start),
      lineEnd(text, end) + (NEWLINE.exec(text.slice(lineEnd(text, end)))?.[0].length ?? 0),
      '',
    ];
  const commaAfter = /^\s*,[ \t]*/.exec(text.slice(end))?.[0];
  if (commaAfter !== undefined) return [start, end + commaAfter.length, ''];
  const commaBefore = items.length > 1 ? /,\s*$/.exec(text.slice(0, start))?.[0] : undefined;
  return [start - (commaBefore?.length ?? 0), end, ''];
}

/** Makes the splice, unless the result would differ from the old data in more than `change` says. */
function applied(
  { text, document }: YamlFile,
  [start, end, insert]: Splice,
  change: (data: JsonObject) => void,
): string {
  const newline = /\r\n|\r/.exec(text)?.[0] ?? '\n';
  const edited = text.slice(0, start) + insert.replaceAll('\n', newline) + text.slice(end);
  const expected = asObject(JSON.parse(JSON.stringify(document.toJS() ?? {})));
  change(expected);
  const result = parseDocument(normaliseYaml(edited));
  const isRight =
    result.errors.length === 0 &&
    isDeepStrictEqual(withoutEmpties(attempt(() => result.toJS())), withoutEmpties(expected));
  if (!isRight) throw new Error('this edit would change other settings too, so nothing was changed. Make it by hand.');
  return edited;
}

function openYaml(text: string): YamlFile {
  const normal = normaliseYaml(text);
  const document = parseDocument(normal, { prettyErrors: false });
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  // Only indents and line ends differ, so a place keeps its line, and its distance from that line's end.
  const original = (offset: number): number => {
    const start = lines.slice(0, lineAt(normal, offset) - 1).join('').length;
    return Math.max(lineEnd(text, start) - (lineEnd(normal, offset) - offset), start);
  };
  const spanOf = (node: unknown): [number, number] => {
    if (isPair(node)) {
      const [key, value] = [spanOf(node.key), spanOf(node.value)];
      return [key[0], value[1] > value[0] ? value[1] : text.indexOf(':', key[1]) + 1];
    }
    const [start = 0, end = 0] = (isNode(node) && (node as YamlNode).range) || [];
    if (isCollection(node) && !node.flow) return [original(start), spanOf(node.items.at(-1))[1]];
    return [original(start), original(start + normal.slice(start, end).trimEnd().length)];
  };
  return { text, document, spanOf };
}

function pairOf(map: YAMLMap, name: string | undefined): YamlPair | undefined {
  return map.items.find(({ key }) => String(key) === name);
}

function inline(value: unknown): string {
  if (typeof value === 'string' && /[\r\n]/.test(value)) return JSON.stringify(value);
  return stringify([value], { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 })
    .trim()
    .slice(1, -1);
}

function inlineEntry([key = '', ...rest]: YamlPath, value: unknown): string {
  return `${inline(key)}: ${rest.length > 0 ? `{${inlineEntry(rest, value)}}` : inline(value)}`;
}

function entry([key = '', ...rest]: YamlPath, value: unknown, margin: string): string {
  return rest.length > 0
    ? `${inline(key)}:\n${margin}  ${entry(rest, value, `${margin}  `)}`
    : `${inline(key)}: ${inline(value)}`;
}

function marginOf({ text, spanOf }: YamlFile, collection: YAMLMap | YAMLSeq): string {
  return /^[^\S\r\n]*/.exec(text.slice(lineStart(text, spanOf(collection)[0])))?.[0] ?? '';
}

const NEWLINE = /^(?:\r\n|\r|\n)/;

function lineAfter(text: string, offset: number, line: string): Splice {
  const at = lineEnd(text, offset);
  return at === 0 ? [0, 0, `${line}\n`] : [at, at, `\n${line}`];
}

function lineStart(text: string, offset: number): number {
  return text.slice(0, offset).search(/[^\r\n]*$/);
}

function lineEnd(text: string, offset: number): number {
  return offset + text.slice(offset).search(/[\r\n]|$/);
}

/** To the config, a key with nothing under it is no key. */
function withoutEmpties(value: unknown): unknown {
  if (Array.isArray(value)) return value.length > 0 ? value : undefined;
  if (!isObject(value)) return value ?? undefined;
  const entries = Object.entries(value)
    .map(([key, item]) => [key, withoutEmpties(item)])
    .filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
