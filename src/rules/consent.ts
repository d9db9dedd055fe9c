import { relative } from 'node:path';
import type { TrustItem } from '../store/trust.ts';
import type { Source } from './source.ts';

/** Whether a file may do something that needs trust. `what` identifies the deed, with a hash if it can vary. */
export type Consent = (source: Source, what: string, summary: string) => boolean;

export type AskedItem = TrustItem & { trusted: boolean };

/** A Consent that notes in `asked` all that it is asked. The user's own files need none. */
export function recordingConsent(
  project: string,
  isTrusted: (item: TrustItem) => boolean,
  asked: AskedItem[],
): Consent {
  return (source, what, summary) => {
    if (source.scope === 'user') return true;
    const item = {
      project: source.place.repository?.main ?? project,
      token: `${sourceId(source)} ${what}`,
      file: source.file,
      summary,
    };
    const known = asked.find(({ token, project }) => token === item.token && project === item.project);
    if (known) return known.trusted;
    const trusted = isTrusted(item);
    asked.push({ ...item, trusted });
    return trusted;
  };
}

/** Names a file the same way in every worktree and on every platform. */
export function sourceId({ file, name, place }: Source): string {
  return place.repository ? relative(place.repository.top, file).replaceAll('\\', '/') : `pack:${name}`;
}
