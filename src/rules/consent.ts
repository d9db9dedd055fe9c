import { relative } from 'node:path';
import type { TrustItem } from '../store/trust.ts';
import type { Source } from './source.ts';

export interface TrustRequest {
  /** What the file would do, with a hash if that can vary. */
  what: string;
  /** How an earlier release spelled `what`. Trust that was stored so stays valid. */
  formerly?: string;
  /** The same, for the person who decides. */
  summary: string;
}

/** Whether a file may do something that needs trust. */
export type Consent = (source: Source, request: TrustRequest) => boolean;

export type AskedItem = TrustItem & { trusted: boolean };

/** A Consent that notes in `asked` all that it is asked. The user's own files need none. */
export function recordingConsent(
  fallbackProject: string,
  isTrusted: (item: TrustItem) => boolean,
  asked: AskedItem[],
): Consent {
  const answers = new Map<string, boolean>();
  return (source, { what, formerly, summary }) => {
    if (source.scope === 'user') return true;
    const project = source.place.repository?.main ?? fallbackProject;
    const item = { project, token: tokenFor(source, what), file: source.file, summary };
    const key = `${project}\n${item.token}`;
    const known = answers.get(key);
    if (known !== undefined) return known;
    const trusted =
      isTrusted(item) || (formerly !== undefined && isTrusted({ ...item, token: tokenFor(source, formerly) }));
    asked.push({ ...item, trusted });
    answers.set(key, trusted);
    return trusted;
  };
}

/** Names a file the same way in every worktree and on every platform. */
export function sourceId({ file, name, place }: Source): string {
  return place.repository ? relative(place.repository.top, file).replaceAll('\\', '/') : `pack:${name}`;
}

/** Whose a file is, as the person who is asked would say it. */
export function whose({ scope, place }: Source, by: Source): string {
  if (!place.repository) return 'your';
  return place.repository.main === by.place.repository?.main ? `the ${scope}` : `${place.repository.main}'s`;
}

function tokenFor(source: Source, what: string): string {
  return `${sourceId(source)} ${what}`;
}
