// Rules hold Python regexes. The translation is valid with and without the `u` flag, as the engine adds that at need.

import type { Regex } from '../../engine/rule.ts';
import { attempt, errorText } from '../../util/errors.ts';
import { unicodeEscape } from '../../util/escape.ts';
import { leadingLookahead } from './leading-lookahead.ts';
import { regexTokens } from './regex-tokens.ts';
import { requiredLiterals } from './required-literals.ts';

interface Modes {
  i: boolean;
  s: boolean;
  m: boolean;
  x: boolean;
}

const CLASS_TOKEN = /\[:\w+:\]|\\(?:[pP]\{[\w=]+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|.)|./gsu;
const MODE_SWITCH = /^\(\?([aiLmsux]*)(?:-([imsx]+))?([:)])$/;
const CASE_SENSITIVE_GROUP = /^\(\?\w*-\w*i\w*:$/;
const CASE_SWITCHING_GROUP = /^\(\?[\w-]*i[\w-]*:$/;
const NEEDS_UNICODE_FLAG = /\\[pPu]\{|[\ud800-\udfff]/;
/** What follows the backslash in an escape that JavaScript spells the same way. */
const SHARED_ESCAPE = /^(?:[dDsSwWfnrtv]$|[pPxu].|[\\^$.*+?()[\]{}|/]$)/;
const ANCHORS: Record<string, string> = { '\\A': '^', '\\Z': '$', '\\z': '$', '\\b': '\\b', '\\B': '\\B' };
const POSIX_CLASSES: Record<string, string> = {
  '[:alnum:]': 'a-zA-Z0-9',
  '[:alpha:]': 'a-zA-Z',
  '[:blank:]': ' \\t',
  '[:digit:]': '0-9',
  '[:lower:]': 'a-z',
  '[:space:]': '\\s',
  '[:upper:]': 'A-Z',
  '[:xdigit:]': '0-9a-fA-F',
};

export function translateRegex(text: string, ignoreCase: boolean): Regex | { fault: string } {
  try {
    const tokens = regexTokens(text);
    // Node 20 has no `(?i:…)`, so where letter case counts in only a part, both cases are spelled out in the rest.
    const mixed = tokens.some((token) => (ignoreCase ? CASE_SENSITIVE_GROUP : CASE_SWITCHING_GROUP).test(token));
    const { source, modes } = translate(tokens, { i: ignoreCase, s: false, m: false, x: false }, mixed);
    const flags = (modes.i && !mixed ? 'i' : '') + (NEEDS_UNICODE_FLAG.test(source) ? 'u' : '');
    new RegExp(source, `${flags.replace('u', '')}u`);
    const lookahead = leadingLookahead(source);
    // A reference to a later group would not compile without the rest.
    const standsAlone = lookahead !== undefined && attempt(() => new RegExp(lookahead, 'u'));
    return { text, source, flags, literals: requiredLiterals(source), ...(standsAlone && { lookahead }) };
  } catch (error) {
    return {
      fault: errorText(error)
        .replace(/^Invalid regular expression: .*: /s, '')
        .toLowerCase(),
    };
  }
}

function translate(tokens: string[], initial: Modes, mixed: boolean): { source: string; modes: Modes } {
  const outer: Modes[] = [];
  let modes = initial;
  let source = '';
  let inComment = false;
  for (const token of tokens) {
    inComment = inComment ? token !== '\n' : modes.x && token === '#';
    if (inComment || (modes.x && /^\s$/.test(token)) || token.startsWith('(?#')) continue;
    const [, on, off = '', end] = MODE_SWITCH.exec(token) ?? [];
    if (token.startsWith('(') && !token.endsWith(')')) outer.push(modes);
    if (token === ')') modes = outer.pop() ?? modes;
    if (on === undefined) source += translateToken(token, modes, mixed && modes.i);
    else {
      const set = (flag: keyof Modes): boolean => on.includes(flag) || (modes[flag] && !off.includes(flag));
      modes = { i: set('i'), s: set('s'), m: set('m'), x: set('x') };
      if (end === ':') source += '(?:';
    }
  }
  return { source, modes };
}

function translateToken(token: string, { s, m }: Modes, bothCases: boolean): string {
  if (token === '.') return s ? '[\\s\\S]' : '[^\\n]';
  if (token === '^') return m ? '(?<![^\\n])' : '^';
  if (token === '$') return m ? '(?![^\\n])' : '(?=\\n?$)';
  if (token === '[') throw new Error('a "[" is never closed');
  if (token === '{' || token === '}' || token === ']') return `\\${token}`;
  if (token.startsWith('[')) return translateClass(token, bothCases);
  if (/^\\(?:[1-9]\d?|k<\w+>)$/.test(token)) return `(?:${token})`;
  if (token.startsWith('\\')) return ANCHORS[token] ?? translateEscape(token);
  if (token.startsWith('(?P=')) return `\\k<${token.slice(4, -1)}>`;
  // Atomic groups and possessive quantifiers are read as ordinary ones.
  if (token.startsWith('(')) return token.replace('(?P<', '(?<').replace('(?>', '(?:');
  if (/^[*+?{]/.test(token)) return token.replace('{,', '{0,').replace(/(?<=.)\+$/, '');
  return bothCases && /[a-z]/i.test(token) ? `[${token.toLowerCase()}${token.toUpperCase()}]` : token;
}

function translateClass(token: string, bothCases: boolean): string {
  const negation = token.startsWith('[^') && token.length > 3 ? '^' : '';
  if (token === '[]' || token === '[^]') throw new Error('a "[" is never closed');
  const members: string[] = token.slice(1 + negation.length, -1).match(CLASS_TOKEN) ?? [];
  const isSet = (member: string | undefined): boolean => /^(?:\\[dDsSwWpP]|\[:)/.test(member ?? '');
  const parts = members.map((member, i) => {
    if (member === '-')
      return isSet(members[i - 1]) || isSet(members[i + 1]) || i === 0 || i === members.length - 1 ? '\\-' : '-';
    if (member === '\\-' || member === '\\b') return member;
    if (member.startsWith('\\')) return translateEscape(member);
    return POSIX_CLASSES[member] ?? member.replace(/[[\]^]/g, '\\$&');
  });
  const body = parts.join('');
  const ranges = bothCases ? (body.replace(/\\./g, ' ').match(/[a-z]-[a-z]|[A-Z]-[A-Z]|[a-zA-Z]/g) ?? []).join('') : '';
  return `[${negation}${body}${ranges.toLowerCase()}${ranges.toUpperCase()}]`;
}

function translateEscape(token: string): string {
  const rest = token.slice(1);
  if (SHARED_ESCAPE.test(rest)) return token;
  if (/^U./.test(rest)) return `\\u{${rest.slice(1)}}`;
  if (/^[0-7]+$/.test(rest)) return unicodeEscape(String.fromCharCode(Number.parseInt(rest, 8)));
  if (rest === 'a') return '\\x07';
  if (/^[A-Za-z\d]?$/.test(rest)) throw new Error(rest ? `unknown escape ${token}` : 'a backslash at the end');
  return rest;
}
