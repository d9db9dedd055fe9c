import { groupBy } from '../../util/group-by.ts';
import { safeExcerpt } from '../../util/scrub.ts';
import { lineAt, listOfFiles } from '../../util/text.ts';
import type { Event } from '../event.ts';
import type { Hit } from '../find-hits.ts';
import { inside, normalizePath } from '../paths.ts';
import { refuses } from '../rule.ts';
import type { Blame } from './change.ts';
import { headOf } from './changed-matches.ts';
import { changeOf } from './file-views.ts';
import { mayShow } from './match-text.ts';

const AFTER_THE_FACT: Record<Blame, (files: string, command: string) => string> = {
  own: (files) =>
    `That command has changed ${files}. Undo that change. An edit that restores the earlier text is let through.`,
  mixed: (files) =>
    `That command has changed ${files}, which may hold other work too. Do not revert it: tell the user what you changed.`,
  unsure: (files, command) =>
    `${files} changed while ${command} ran. This may be someone else's work, so leave it as it is, and tell the user.`,
};

/** The lines that follow a rule's message, to say which files of a shell line, a commit or a turn it is about. */
export function describeFiles({ files, isCut, isAfterTheFact, action, context }: Hit): string {
  if (!files) return '';
  const cwd = normalizePath(context.cwd);
  const nameOf = ({ view: { path } = { path: '' } }: Event): string =>
    inside(cwd, path) ?? inside(context.facts.realPath(cwd), path) ?? path;
  const named = (views: Event[]): string => listOfFiles(views.map(nameOf), isCut);
  if (context.event.set) return `In the commit: ${named(files)}`;

  const changed = files.filter(({ change }) => change);
  if (changed.length < files.length) return `Files: ${named(files)}`;
  if (context.event.stage === 'before') return `Changes: ${named(files)}`;

  const command = context.event.ending ? 'a command' : 'that command';
  const isRefused = isAfterTheFact && refuses(action);
  return [...groupBy(changed, ({ change }) => change?.blame?.() ?? 'unsure')]
    .map(([blame, views]) =>
      isRefused || blame === 'unsure' ? AFTER_THE_FACT[blame](named(views), command) : `Changed: ${named(views)}`,
    )
    .join('\n');
}

/** Where the code is that a rule has matched. */
export function describeLine({ context }: Hit): string {
  const { found, event, facts, cwd } = context;
  const change = found?.isCode ? changeOf(event, facts) : undefined;
  const texts = change?.texts();
  if (!found || !change || !texts || texts.isPart) return '';
  const place = `${inside(normalizePath(cwd), change.path) ?? change.path}:${lineAt(texts[found.side], found.index)}`;
  const code = mayShow(headOf(found), context) ? `: ${safeExcerpt(headOf(found), 200)}` : '';
  return `${found.side === 'after' ? 'Matched at' : 'Removed from'} ${place}${code}`;
}
