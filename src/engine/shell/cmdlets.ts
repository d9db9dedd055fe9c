// PowerShell's commands. Their parameters are words in any letter case, and may be cut short.

import { cmdletNames } from '../programs/programs.ts';
import { wildcardMatch } from '../wildcard.ts';
import type { Flag } from './shell-line.ts';

const CMDLET =
  /^(?:get|set|new|remove|clear|copy|move|rename|invoke|start|stop|restart|format|out|add|select|tee|test|write)-[a-z]+$/;
/** The parameters whose value is no target. */
const VALUE_PARAMETERS = ['-filter', '-include', '-exclude', '-erroraction', '-ea', '-encoding', '-itemtype', '-depth'];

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
