import picomatch from 'picomatch/posix';
import { fixedStart } from '../../engine/paths.ts';
import type { Glob } from '../../engine/rule.ts';
import { isDirSlot, slotsIn, withoutDirSlots, withSlotWords } from '../../engine/slots.ts';
import { errorText } from '../../util/errors.ts';
import { composed } from '../../util/text.ts';
import { requiredLiterals } from './required-literals.ts';

/** `(admin)`, `[id]`, `[[...slug]]` and `{ts}`: glob syntax, but also what frameworks put in the names of files. */
const AMBIGUOUS = /((?<![?*+@!\\])\([^()|/]*\)|(?<!\\)\[\[?[^\]/]+\]\]?|(?<![\\${])\{\w+\})/;
const MOST_READINGS = 32;

export function compileGlob(text: string, ignoreCase = false): Glob | { fault: string } {
  const excludes = text.startsWith('!') && !text.startsWith('!(');
  const written = normalize(composed(text.slice(Number(excludes))));
  const sources: string[] = [];
  let fault = '';
  for (const reading of readingsOf(written.replace(/^[~.]\//, ''))) {
    try {
      sources.push(picomatch.makeRe(reading, { dot: true, debug: true }).source);
    } catch (error) {
      fault = errorText(error).replace(/^Invalid regular expression: .*: /s, '');
    }
  }
  if (sources.length === 0) return { fault };
  const source = [...new Set(sources)].join('|');
  // The `s` flag, because a file's name may hold a newline.
  const flags = ignoreCase ? 'is' : 's';
  const anchor = anchorOf(written);
  return {
    text,
    source,
    flags,
    anchor,
    start: anchor === 'home' || anchor === 'absolute' ? fixedStart(written) : undefined,
    literals: requiredLiterals(source),
    ...(excludes && { excludes }),
  };
}

/** A glob of a condition, which may refer to this file and this match. */
export function compileWithSlots(text: string, ignoreCase: boolean): Glob | { fault: string } {
  const glob = compileGlob(withSlotWords(text), ignoreCase);
  if ('fault' in glob) return glob;
  const atRoot = slotsIn(text).some(isDirSlot) && compileGlob(withSlotWords(withoutDirSlots(text)), ignoreCase);
  return { ...glob, text, ...(atRoot && !('fault' in atRoot) && { atRoot }) };
}

function normalize(glob: string): string {
  return glob
    .replace(/^\$(?:HOME|\{HOME\})\//, '~/')
    .replace(/\\(?=\w)/g, '/')
    .replace(/(?<=[^/])\/(?:\.?\/)+/g, '/')
    .replace(/\{[^{}]*,[^{}]*\}/g, (choices) => choices.replace(/\s*([{,}])\s*/g, '$1'))
    .replace(/^(?!(?:~|\.\.?|[A-Za-z]:)\/)[^/]+\/$/, '**/$&')
    .replace(/(?<=.)\/$/, '/**');
}

/** Each ambiguous part is read both as syntax and letter for letter. Past a few of them, the rest only in the second way. */
function readingsOf(glob: string): string[] {
  let readings = [''];
  for (const [i, part] of glob.split(AMBIGUOUS).entries()) {
    const ways = i % 2 === 0 ? [part] : [part.replace(/[^\w\s*-]/g, '\\$&'), asSyntax(part)];
    const taken = readings.length < MOST_READINGS ? ways : ways.slice(0, 1);
    readings = readings.flatMap((start) => taken.map((way) => start + way));
  }
  return readings;
}

function asSyntax(part: string): string {
  return part.startsWith('{') ? part.slice(1, -1) : part.replace(/^\[!/, '[^');
}

function anchorOf(glob: string): Glob['anchor'] {
  if (glob.startsWith('~/')) return 'home';
  if (/^(?:[A-Za-z]:)?\//.test(glob)) return 'absolute';
  return glob.includes('/') ? 'root' : 'name';
}
