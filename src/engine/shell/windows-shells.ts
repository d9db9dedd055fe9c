// What `cmd /c` and `pwsh -c` go on to run, as a line of PowerShell.

import { attempt } from '../../util/errors.ts';

const CMD_TOKEN = /"[^"]*"?|&&|\|\||[&|]|\d?>>?(?:&\d)?|[^\s"&|>]+/g;
const CMD_BUILTIN = /^(?:rd|rmdir|del|erase|copy|move|ren|dir|cd|chdir)$/i;
const VALUE_PARAMETER = /^-(?:ex|ep|wo|wd|wi|w$|inp|if|o|config)/i;

export function windowsScript(program: string, words: string[]): string | undefined {
  if (program === 'cmd') return cmdScript(words);
  if (program === 'iex' || program === 'invoke-expression') return words.filter((word) => !/^-c/i.test(word)).join(' ');
  return program === 'pwsh' || program === 'powershell' ? powerShellScript(program, words) : undefined;
}

function powerShellScript(program: string, words: string[]): string | undefined {
  for (let at = 0; at < words.length; at++) {
    const word = (words[at] ?? '').toLowerCase();
    const spells = (name: string): boolean => word.length > 1 && name.startsWith(word);
    if (spells('-command')) return words.slice(at + 1).join(' ');
    if (spells('-encodedcommand') || word === '-ec')
      return attempt(() => atob(words[at + 1] ?? '').replaceAll('\0', ''));
    if (spells('-file')) return undefined;
    // Windows PowerShell takes a bare word for the start of a command, and pwsh for a file.
    if (!word.startsWith('-')) return program === 'powershell' ? words.slice(at).join(' ') : undefined;
    if (VALUE_PARAMETER.test(word)) at++;
  }
  return undefined;
}

/** Git Bash writes the switch as `//c`. */
function cmdScript(words: string[]): string | undefined {
  const at = words.findIndex((word) => /^\/\/?[ck]$/i.test(word));
  if (at < 0) return undefined;
  const rest = words.slice(at + 1);
  const tokens = rest.length === 1 ? (rest[0]?.match(CMD_TOKEN) ?? []) : rest;
  let program = '';
  const respelled = tokens.map((token) => {
    const isSeparator = /^(?:&&?|\|\|?)$/.test(token);
    const isFirst = program === '';
    program = isSeparator ? '' : program || token;
    if (isSeparator || /^\d?>/.test(token)) return token === '&' ? ';' : token;
    if (CMD_BUILTIN.test(program) && /^(?:\/\/?[a-z])+$/i.test(token)) return /s/i.test(token) ? '-Recurse' : '';
    const text = token
      .replace(/^"|"$/g, '')
      .replace(/["`$]/g, '`$&')
      .replace(/%(\w+)%/g, '$env:$1');
    return isFirst || /^[\w:\\/.*-]+$/.test(text) ? text : `"${text}"`;
  });
  return respelled.join(' ');
}
