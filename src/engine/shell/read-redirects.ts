import type { HereDoc, Redirection } from 'unbash';
import { expandWord, isUnresolved, partText, type WordScope } from './expand-word.ts';
import { type FileRedirect, type Printed, redirectMode } from './shell-line.ts';

/** The files of a command's redirects. `stdout` is what it prints, which goes to the last file that takes its output. */
export function readRedirects(redirects: readonly Redirection[], scope: WordScope, stdout?: Printed): FileRedirect[] {
  const takesOutput = (redirect: Redirection): boolean =>
    redirect.operator.includes('>') &&
    (redirect.descriptor?.type !== 'FileDescriptor' || redirect.descriptor.value === 1);
  const last = redirects.findLast(takesOutput);
  return redirects.flatMap((redirect) => {
    if (redirect.type !== 'Redirect' || !redirect.target) return [];
    if (redirect.operator.endsWith('&') && /^(?:\d+|-)$/.test(redirect.target.text)) return [];
    const mode = redirectMode(redirect.operator);
    const printed = redirect === last ? stdout : undefined;
    return expandWord(redirect.target, scope).map((file) => ({ mode, file, printed }));
  });
}

/** The text of a heredoc or a here-string. */
export function hereText(redirects: readonly Redirection[], scope: WordScope): Printed | undefined {
  const here = redirects.findLast((redirect) => redirect.type !== 'Redirect');
  if (here?.type === 'HereDoc') return heredocText(here, scope);
  const words = here?.target && expandWord(here.target, scope);
  return words && { text: `${words.join(' ')}\n`, isExact: !words.some((word) => scope.line.unresolved.has(word)) };
}

function heredocText({ body, delimiter, operator }: HereDoc, { shell }: WordScope): Printed {
  const trimmed = (text: string): string => (operator === '<<-' ? text.replace(/^\t+/gm, '') : text);
  if (delimiter?.quoted) return { text: trimmed(body.text), isExact: true };
  if (!body.parts) return { text: trimmed(body.text.replace(/\\(?:\n|([$`\\]))/g, '$1')), isExact: true };
  const text = body.parts.map((part) => partText(part, shell.variables)).join('');
  return { text: trimmed(text), isExact: !body.parts.some((part) => isUnresolved(part, shell.variables)) };
}
