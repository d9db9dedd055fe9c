// PowerShell, respelled so that a parser of bash finds its commands and their words. The result is never run.

import { each, own } from '../../util/json.ts';
import { shellQuote } from '../../util/shell-quote.ts';

const TOKEN = new RegExp(
  [
    /<#[\s\S]*?#>|(?<!\S)#.*/,
    /@'\r?\n[\s\S]*?\n'@|@"\r?\n[\s\S]*?\n"@/,
    /'(?:[^']|'')*'|"(?:[^"`]|`[\s\S]|"")*"/,
    /`\r?\n|`./,
    /\$\{[^}]*\}|(?<=\(\s?)\$\w+ in |\$(?:env:)?\w+(?:[ \t]*=[ \t]*(?=["']))?/,
    /[$@]?[({]|\*>|\d?>&\d|&&|[\w-]+|[\s\S]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);
const KEYWORD = /^(?:if|elseif|else|foreach|for|while|do|until|switch|try|catch|finally|function|param)$/i;
const KEYWORD_OF_BASH = /^(?:select|time|then|elif|fi|done|case|esac|in|coproc)$/;
const STARTS_STATEMENT = /^(?:[;|\n]|&&|[$@]?[({])$/;
const VARIABLES: Record<string, string> = {
  ...each('home userprofile', '$HOME'),
  ...each('temp tmp', '$TMPDIR'),
  pwd: '$PWD',
  null: '/dev/null',
};
/** Blocks and brackets hold commands, as `$(…)` does. */
const MARKS: Record<string, string> = {
  ...each('( $( @(', '$( '),
  ...each('{ @{', ' $( '),
  '}': ')',
  '\\': '/',
  ',': ' ',
  '*>': '&>',
  '\r': '',
};
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export function asBash(line: string): string {
  let isAtStart = true;
  return line.replace(TOKEN, (token) => {
    const respelled = isAtStart ? atStart(token) : respell(token);
    if (STARTS_STATEMENT.test(token)) isAtStart = true;
    else if (respelled.trim() !== '') isAtStart = false;
    return respelled;
  });
}

/** A text by itself is printed, and `&` runs the one that follows. */
function atStart(token: string): string {
  if (KEYWORD.test(token)) return ': ';
  if (KEYWORD_OF_BASH.test(token)) return `\\${token}`;
  if (token.endsWith(' in ')) return '';
  if (token === '&') return 'command ';
  return /^@?["']/.test(token) ? `echo ${respell(token)}` : respell(token);
}

function respell(token: string): string {
  if (token.length > 1 && /^<?#/.test(token)) return '';
  if (token.startsWith("@'")) return shellQuote(token.slice(2, -3).replace(/^\r?\n|\r$/g, ''));
  if (token.startsWith('@"')) return doubleQuoted(token.slice(2, -3).replace(/^\r?\n|\r$/g, ''));
  if (token.length > 1 && token.startsWith("'")) return `'${token.slice(1, -1).replaceAll("''", "'\\''")}'`;
  if (token.length > 1 && token.startsWith('"')) return doubleQuoted(token.slice(1, -1).replaceAll('""', '"'));
  if (token.startsWith('`')) return token.endsWith('\n') ? ' ' : `\\${token.slice(1)}`;
  if (!/^\$[\w{]/.test(token)) return own(MARKS, token) ?? token;
  return token.includes('=') ? `${/\w+(?=\s*=)/.exec(token)?.[0]}=` : variable(token);
}

function doubleQuoted(text: string): string {
  const escaped = (char: string): string => char.replace(/["$`\\]/, '\\$&');
  const respelled = text.replace(/`[\s\S]|\$(?:env:)?\w+|["\\]/gi, (part) => {
    if (part.startsWith('`')) return ESCAPES[part.charAt(1)] ?? escaped(part.charAt(1));
    return part.startsWith('$') ? variable(part) : escaped(part);
  });
  return `"${respelled}"`;
}

function variable(written: string): string {
  const name = written.replace(/^\$\{?(?:env:)?|\}$/gi, '');
  return own(VARIABLES, name.toLowerCase()) ?? `$${name.replace(/\W/g, '_')}`;
}
