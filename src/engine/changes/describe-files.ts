import { excerpt } from '../../util/text.ts';
import type { Event } from '../event.ts';
import type { Hit } from '../find-hits.ts';
import { inside, normalizePath } from '../paths.ts';
import { refuses } from '../rule.ts';
import { MOST_FILES } from './match-files.ts';

/** The lines that follow a rule's message, to say which files of a shell line or patch it is about. */
export function describeFiles({ files, isLate, action, context }: Hit): string {
  if (!files) return '';
  const named = (views: Event[]): string => {
    const paths = views
      .slice(0, MOST_FILES)
      .map(({ view }) => inside(normalizePath(context.cwd), view?.path ?? '') ?? view?.path);
    return excerpt(paths.join(', '), 2000) + (views.length > MOST_FILES ? ' and more' : '');
  };
  const changed = files.filter(({ change }) => change);
  if (changed.length < files.length) return `Files: ${named(files)}`;
  if (!isLate || !refuses(action))
    return `${context.event.stage === 'before' ? 'Changes' : 'Changed'}: ${named(files)}`;

  const shared = changed.filter(({ change }) => change?.isShared?.());
  const own = changed.filter((view) => !shared.includes(view));
  const lines = [
    own.length > 0 &&
      `That command has changed ${named(own)}. Undo that change. An edit that restores the earlier text is let through.`,
    shared.length > 0 &&
      `That command has changed ${named(shared)}, which may hold other work too. Do not revert it: tell the user what you changed.`,
  ];
  return lines.filter(Boolean).join('\n');
}
