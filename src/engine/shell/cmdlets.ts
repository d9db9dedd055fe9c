// PowerShell's commands: their other names, and their parameters, which are words in any letter case and may be cut short.

import { wildcardMatch } from '../wildcard.ts';
import type { Flag } from './shell-line.ts';

const ALIASES: Record<string, string[]> = {
  'get-content': ['cat', 'gc', 'type'],
  'remove-item': ['rm', 'del', 'erase', 'ri', 'rd', 'rmdir'],
  'copy-item': ['cp', 'copy', 'cpi'],
  'move-item': ['mv', 'move', 'mi'],
  'rename-item': ['ren', 'rni'],
  'get-childitem': ['ls', 'dir', 'gci'],
  'set-location': ['cd', 'chdir', 'sl'],
  'select-string': ['sls'],
  'set-content': ['sc'],
  'add-content': ['ac'],
  'clear-content': ['clc'],
  'new-item': ['ni'],
  'tee-object': ['tee'],
  'stop-process': ['kill', 'spps'],
  'invoke-expression': ['iex'],
  'invoke-webrequest': ['iwr'],
  'invoke-restmethod': ['irm'],
};

const CMDLET =
  /^(?:get|set|new|remove|clear|copy|move|rename|invoke|start|stop|restart|format|out|add|select|tee|test|write)-[a-z]+$/;
/** The parameters whose value is no target. */
const VALUE_PARAMETERS = ['-filter', '-include', '-exclude', '-erroraction', '-ea', '-encoding', '-itemtype', '-depth'];

/** A program's name, with all others that it has in PowerShell, the cmdlet's first. */
export function cmdletNames(program: string): string[] | undefined {
  for (const cmdlet in ALIASES)
    if (cmdlet === program || ALIASES[cmdlet]?.includes(program)) return [cmdlet, ...(ALIASES[cmdlet] ?? [])];
  return undefined;
}

/** The cmdlet that a command is, if any. `sc.exe` is a program, and only PowerShell knows `sc` as an alias. */
export function cmdletOf(path: string, isPowerShell: boolean): string | undefined {
  const name = path.toLowerCase();
  if (name.includes('-') && CMDLET.test(name)) return name;
  return isPowerShell ? cmdletNames(name)?.[0] : undefined;
}

export function takesValue(typed: string): boolean {
  return typed.length > 2 && VALUE_PARAMETERS.some((name) => name.startsWith(typed.toLowerCase()));
}

/** `-Rec` spells `-recurse`. So that a pattern for `rm` holds here too, `-Recurse` spells `-r`, and with `-Force`, `-rf`. */
export function hasParameter(wanted: string, flags: readonly Flag[]): boolean {
  const name = wanted.toLowerCase().replace(/^--/, '-');
  const typed = flags.flatMap(({ text }) => (/:\$?false$/i.test(text) ? [] : text.toLowerCase().replace(/:.*/s, '')));
  const isCluster = (text: string): boolean => /^-[rf]{2}$/.test(text);
  const has = (flag: string): boolean =>
    typed.some(
      (each) =>
        flag.startsWith(each) ||
        wildcardMatch(flag, each) ||
        (flag.length === 2 && each.startsWith(flag)) ||
        (isCluster(each) && ['-r', '-f'].includes(flag)),
    );
  return isCluster(name) ? has('-r') && has('-f') : has(name);
}
