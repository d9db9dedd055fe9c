import { type ParseError, parse as parseJsonc } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { parseAllDocuments } from 'yaml';
import type { DataFormat } from '../engine/syntax.ts';
import { attempt } from '../util/errors.ts';

const READERS: Record<DataFormat, (text: string) => unknown[] | undefined> = {
  json(text) {
    const errors: ParseError[] = [];
    const value: unknown = parseJsonc(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    return errors.length > 0 ? undefined : [value];
  },
  yaml(text) {
    const documents = parseAllDocuments(text, {
      logLevel: 'silent',
      merge: true,
      uniqueKeys: false,
      prettyErrors: false,
    });
    if (documents.some(({ errors }) => errors.length > 0)) return undefined;
    return documents.map((document) => document.toJS({ maxAliasCount: 10_000 }));
  },
  toml: (text) => [parseToml(text, { integersAsBigInt: 'asNeeded' })],
};

export function readDocuments(format: DataFormat, text: string): unknown[] | undefined {
  return attempt(() => READERS[format](text.replace(/^\ufeff/, '')));
}
