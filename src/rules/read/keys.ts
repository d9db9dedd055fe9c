// Typed access to the keys of a frontmatter map. A value that does not fit becomes a diagnostic on its line.

import type { Glob, Regex } from '../../engine/rule.ts';
import { withSlotWords } from '../../engine/slots.ts';
import { each, own } from '../../util/json.ts';
import { nearest, suggest } from '../../util/nearest.ts';
import { excerpt } from '../../util/text.ts';
import { at, type Diagnostic, type Reporter } from '../finding.ts';
import { compileGlob, compileWithSlots } from './compile-glob.ts';
import { namedGlobs, namedRegex } from './named-lists.ts';
import type { Mapping, Node, Scalar } from './nodes.ts';
import { translateRegex } from './translate-regex.ts';

const TRUTHS = { ...each('true yes on 1', true), ...each('false no off 0', false) };

export interface Vocabulary {
  known: readonly string[];
  /** Other spellings that work. */
  aliases: Record<string, string>;
  /** Words that do not work, with the key that their author is after. */
  guesses?: Record<string, string>;
}

export interface LostKey {
  line: number;
  meant: string;
  cause: string;
  isMisspelt?: boolean;
}

export class Keys {
  readonly nodes = new Map<string, Node>();
  readonly diagnostics: Diagnostic[];
  /** The keys that were written and count for nothing, each with the known key that it was probably meant to be. */
  readonly lost: LostKey[] = [];
  /** The map's own `case_sensitive`, or else that of the map around it. */
  readonly sensitive: boolean | undefined;

  constructor(
    private readonly map: Mapping,
    { known, aliases, guesses = {} }: Vocabulary,
    outer?: Keys,
  ) {
    this.diagnostics = outer?.diagnostics ?? [];
    for (const { key: written, line, value } of map.pairs) {
      const spelled = written.toLowerCase().replaceAll('-', '_');
      const key = own(aliases, spelled) ?? spelled;
      if (!known.includes(key)) {
        const meant = own(guesses, key) ?? nearest(key, known);
        const message = `unknown key "${written}".${suggest(meant ?? key, known)}`;
        this.diagnostics.push(at(line).warning('unknown-key', message, 'It is ignored. Correct it or remove it.'));
        if (meant) this.lost.push({ line, meant, cause: message, isMisspelt: true });
        continue;
      }
      if (this.nodes.has(key)) {
        const message = `"${written}" is given twice, and only this one counts.`;
        this.diagnostics.push(at(line).warning('bad-value', message, 'Remove one, or make it a list.'));
        this.lost.push({ line, meant: key, cause: message });
      }
      const isEmpty = value.kind === 'list' ? value.items.length === 0 : value.kind === 'text' && value.text === '';
      if (isEmpty) this.lost.push({ line, meant: key, cause: `"${written}" is empty.` });
      if (!isEmpty || value.kind === 'list' || key === 'replace') this.nodes.set(key, value);
    }
    this.sensitive = this.flag('case_sensitive') ?? outer?.sensitive;
  }

  line(key: string): number {
    return this.nodes.get(key)?.line ?? this.map.line;
  }

  at(key: string): Reporter {
    return at(this.line(key));
  }

  text(key: string): string | undefined {
    const node = this.nodes.get(key);
    if (node === undefined || node.kind === 'text') return node?.text;
    return this.reject(key, 'a single value');
  }

  /** One value or a list of them. */
  scalars(key: string): Scalar[] | undefined {
    const node = this.nodes.get(key);
    const items = node?.kind === 'list' ? node.items : node && [node];
    if (!items || items.length === 0) return undefined;
    return items.every((item): item is Scalar => item.kind === 'text' && item.text !== '')
      ? items
      : this.reject(key, 'a value or a list of values');
  }

  /** Names, as a list or joined by `|` or commas. */
  names(key: string): string[] | undefined {
    return this.scalars(key)?.flatMap(({ text }) => splitNames(text));
  }

  flag(key: string): boolean | undefined {
    return this.choice(key, TRUTHS, 'true or false');
  }

  /** One of a few words, in any letter case. `choices` maps each spelling to its meaning. */
  choice<T>(key: string, choices: Record<string, T>, expected: string): T | undefined {
    const text = this.text(key)?.toLowerCase();
    if (text === undefined) return undefined;
    return Object.hasOwn(choices, text) ? choices[text] : this.reject(key, expected);
  }

  count(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : this.reject(key, 'a whole number from 1 up');
  }

  regexes(key: string, hasSlots = false): Regex[] | undefined {
    const ignoreCase = !this.sensitive;
    return this.scalars(key)?.flatMap(({ text, verbatim, lostQuotes, line }) => {
      if (lostQuotes) {
        const message = `the outer quotes were dropped, so the regex is ${excerpt(text, 80)}`;
        this.diagnostics.push(
          at(line).warning('bad-value', message, 'To keep them, put the whole in single quotes: \'"…"\'.'),
        );
      }
      const translate = (written: string): ReturnType<typeof translateRegex> => {
        const read = translateRegex(hasSlots ? withSlotWords(written) : written, ignoreCase);
        return 'fault' in read ? read : { ...read, text: written };
      };
      const first = namedRegex(text) ?? translate(text);
      const regex = 'fault' in first && verbatim !== undefined ? translate(verbatim) : first;
      if (!('fault' in regex)) return [regex];
      const fix = text.startsWith('*')
        ? 'That looks like a glob: use "paths", or the operator glob_match.'
        : 'Put a backslash before a character that is meant literally.';
      this.diagnostics.push(
        at(line).error('invalid-regex', `invalid regex "${excerpt(text, 80)}": ${regex.fault}.`, fix),
      );
      return [];
    });
  }

  globs(key: string, hasSlots = false): Glob[] | undefined {
    const written = this.scalars(key)?.flatMap(({ text, line }) => namedGlobs(text).map((text) => ({ text, line })));
    return written?.flatMap(({ text, line }) => {
      const glob = (hasSlots ? compileWithSlots : compileGlob)(text, this.sensitive === false);
      if (!('fault' in glob)) return [glob];
      const message = `invalid glob "${excerpt(text, 80)}": ${glob.fault}.`;
      this.diagnostics.push(at(line).error('bad-value', message, 'Write it like src/**/*.ts.'));
      return [];
    });
  }

  reject(key: string, expected: string): undefined {
    const node = this.nodes.get(key);
    const found = node?.kind === 'text' ? `"${excerpt(node.text, 60)}"` : `this ${node?.kind ?? 'nothing'}`;
    this.diagnostics.push(
      at(this.line(key)).error('bad-value', `"${key}" cannot be ${found}.`, `Make it ${expected}.`),
    );
    return undefined;
  }
}

export function splitNames(text: string): string[] {
  return text
    .split(/[|,]/)
    .map((name) => name.trim())
    .filter(Boolean);
}
