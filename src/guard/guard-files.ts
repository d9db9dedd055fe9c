// Claude must ask before it changes hookify's own files. It may only create a project rule, and fix it in the same turn.

import { basename, resolve } from 'node:path';
import type { Change } from '../engine/changes/change.ts';
import { mayChangeFiles } from '../engine/changes/may-touch.ts';
import { type Event, editedFile, lineOf, PATCH } from '../engine/event.ts';
import { normalizePath } from '../engine/paths.ts';
import { refuses } from '../engine/rule.ts';
import { summaryOf } from '../engine/shell/prefilter.ts';
import { decisionOf, type Verdict } from '../engine/verdict.ts';
import type { Facts } from '../engine/world.ts';
import { configDir } from '../hosts/claude/dirs.ts';
import { compile } from '../lint/compile-on-demand.ts';
import { withNested } from '../rules/bring-in.ts';
import { nameFromFile } from '../rules/discover.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { FILE_MS, LOOKS_LIKE_OURS } from '../rules/open-reader.ts';
import { fileText } from '../util/file-text.ts';
import { isWithin, realPath } from '../util/files.ts';
import type { HookRun } from '../world/live-world.ts';

/** From a `.claude` folder on. The folder itself counts, since removing it removes them all. */
const OWN_FILE = /\/\.claude(?:\/(?:hookify[^/]*|context)(?:\/.*)?|\/gates\.json)?$/i;
const MAYBE_OWN = /\/\.claude\/[^/]*\.local\.md$|\/gates\.json$/i;
const NEW_RULE = /\/\.claude\/(?:hookify\.[^/]+|hookify\/.+)\.md$/i;
/** As a word or a string of its own, and not in a sentence. */
const NAMED_IN_OPEN_WRITE =
  /(?:["'][^"'\s]{0,200}|\b(?:find|grep|rg|ls|for \w+ in|get-childitem) [^|\n]{0,200}|^(?:\+\+\+|---) \S{0,200})(\.claude(?:\/?(?=[\s"'|])|\/(?:hookify|context\b|gates\.json|\*))|hookify-(?:trust|state))/im;
const SIGNS = ['claude', 'hookify', 'gates.json', ' .*', '/.*', ' .[', ' .?'];

/** False for most calls, going by their words. A link to a file of ours is followed only for an editing tool. */
export function mayTouchOwnFiles(event: Event): boolean {
  if (event.tool === PATCH) return true;
  if (!mayChangeFiles(event)) return false;
  const file = editedFile(event);
  const named = file === undefined ? summaryOf(lineOf(event)).bare : `${file} ${realPath(resolve(event.cwd, file))}`;
  const text = `${event.cwd} ${named}`.toLowerCase();
  return [...SIGNS, basename(configDir()).toLowerCase()].some((sign) => text.includes(sign));
}

/** The files of hookify's that a call would change, and that the user must be asked about. */
export function guardedFiles(event: Event, book: Rulebook, facts: Facts): string[] {
  if (event.stage !== 'before' || !mayTouchOwnFiles(event)) return [];
  const { changes, touched, open } = facts.effects(event);
  const isNew = ({ kind, path }: Change): boolean => kind === 'create' || facts.isNoted(madeKey(path, event));
  const free = changes.filter((change) => isNew(change) && isPlainRule(change, book, facts)).map(({ path }) => path);
  const isGuarded = (path: string): boolean => !free.includes(path) && isOwnFile(path, changes, book);
  const isInside = open?.words && open.places.some((place) => place.endsWith('/.claude'));
  const named = isInside ? '.claude' : NAMED_IN_OPEN_WRITE.exec(open?.words.slice(0, 20_000) ?? '')?.[1];
  return [...touched.filter(isGuarded), ...(named ? [`${named}…`] : [])];
}

/** Notes the rules that Claude makes, so that it may fix them. */
export function noteNewRules({ event, facts, journal, bundledRules }: HookRun, verdict: Verdict): void {
  if (bundledRules || event.stage !== 'before' || refuses(decisionOf(verdict)) || !mayTouchOwnFiles(event)) return;
  const made = facts.effects(event).changes.filter(({ path, kind }) => kind === 'create' && NEW_RULE.test(path));
  for (const { path } of made) journal.count(madeKey(path, event), 'turn');
}

function madeKey(path: string, event: Event): string {
  return `made ${path} ${event.field('prompt_id')}`;
}

function isOwnFile(path: string, changes: Change[], { sources }: Rulebook): boolean {
  const real = realPath(path);
  const inFolder = [path, real].map((each) =>
    normalizePath(each).replace(normalizePath(realPath(configDir())), '/.claude'),
  );
  if (inFolder.some((each) => OWN_FILE.test(each))) return true;
  if (!inFolder.some((each) => MAYBE_OWN.test(each))) return sources.some(({ file }) => realPath(file) === real);
  // Other tools have files of these names too.
  const change = changes.find((each) => each.path === path);
  const sign = LOOKS_LIKE_OURS[/\.json$/i.test(path) ? 'gates' : 'maybe-rule'];
  const origins = [path, change?.origin ?? path].map(fileText);
  return [...origins, change?.texts()?.after].some((text) => text !== undefined && sign?.test(text));
}

/** A rule in the project whose text is known, and that stands in for no other by its file's name or its own. */
function isPlainRule(change: Change, book: Rulebook, facts: Facts): boolean {
  const { path, text } = change;
  const real = realPath(path);

  const isUsers = isWithin(realPath(book.places.user.dir), real);
  if (text !== 'exact' || isUsers || !NEW_RULE.test(normalizePath(real)) || !facts.inProject(real)) return false;
  const texts = change.texts();
  if (!texts || texts.isPart) return false;

  const fileName = nameFromFile(basename(path));
  const name = compile({ kind: 'rule', name: fileName }, Buffer.from(texts.after), FILE_MS)?.rule?.name;
  const { entries, sources } = withNested(book, compile);
  const isOther = ({ file }: { file: string }): boolean => realPath(file) !== real;
  const taken = [...sources.filter(isOther), ...entries.map(({ rule }) => rule).filter(isOther)];
  return (
    name !== undefined &&
    !taken.some((other) => [name, fileName].some((each) => each.toLowerCase() === other.name.toLowerCase()))
  );
}
