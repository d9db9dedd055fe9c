// A repository's past commits, from one `git log`. Both versions of a file are read from its patch: whole, if all of
// the file is asked for as context, and else with empty lines in the place of those that did not change.

import { type Change, type ChangeKind, kindOf, NO_TEXT } from '../engine/changes/change.ts';
import { resolveCommits, streamGit } from '../util/ask-git.ts';
import { LARGEST_TEXT_BYTES } from '../util/file-text.ts';
import { readText } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { once } from '../util/once.ts';

export interface PastCommit {
  id: string;
  time: string;
  message: string;
  files: { change: Change; patch: string }[];
}

/** No line of a patch starts with a zero byte, and no message holds one. */
const START = Buffer.from('\n\0commit ');
const LOG = [
  '--format=%n%x00commit %H %aI%n%B%x00',
  ...['--no-merges', '--root', '--patch', '--find-renames', '--ignore-submodules'],
  ...[
    '--no-ext-diff',
    '--no-textconv',
    '--no-show-signature',
    '--no-notes',
    '--no-color',
    '--no-relative',
    '--inter-hunk-context=0',
  ],
  ...['--encoding=UTF-8', '--src-prefix=a/', '--dst-prefix=b/'],
];
/** A commit that prints more is an import of someone else's code, and its files are passed over. */
const LARGEST_COMMIT_BYTES = 64 << 20;
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** Newest first. `isCut` is told if the clone lacks some of them. Only one commit is held in memory. */
export async function* readCommits(
  top: string,
  { count, since, isWhole }: { count: number; since?: string; isWhole: boolean },
  isCut: () => void,
): AsyncGenerator<PastCommit> {
  if (resolveCommits(top, ['HEAD']).length === 0) return;
  // The oldest commit of a shallow clone seems to add every file.
  const edges = readText(`${findCheckout(top)?.commonDir}/shallow`) ?? '';
  let hasFailed = false;
  const output = streamGit(
    top,
    [
      'log',
      `--max-count=${count}`,
      `--unified=${isWhole ? 10_000_000 : 0}`,
      ...LOG,
      since ? `${since}..HEAD` : 'HEAD',
      '--',
    ],
    () => {
      hasFailed = true;
    },
  );
  for await (const text of splitCommits(output)) {
    const commit = readCommit(text, top);
    // Git gives up at the first file that a partial clone lacks, perhaps after that commit's heading.
    const isWhole = commit && !edges.includes(commit.id) && (!hasFailed || commit.files.length > 0);
    if (isWhole) yield commit;
    if (!isWhole || hasFailed) isCut();
  }
}

async function* splitCommits(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let parts: Buffer[] = [];
  let size = 0;
  let rest = Buffer.alloc(0);
  const keep = (part: Buffer): void => {
    size += part.length;
    if (size <= LARGEST_COMMIT_BYTES) parts.push(part);
  };
  const take = (): string => {
    const whole = Buffer.concat(parts);
    const text = whole.toString('utf8', 0, size > LARGEST_COMMIT_BYTES ? whole.indexOf(0) + 1 : whole.length);
    [parts, size] = [[], 0];
    return text;
  };
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    for (let at = rest.indexOf(START); at >= 0; at = rest.indexOf(START)) {
      keep(rest.subarray(0, at));
      if (size > 0) yield take();
      rest = rest.subarray(at + START.length);
    }
    keep(rest.subarray(0, -START.length));
    rest = rest.subarray(-START.length);
  }
  keep(rest);
  yield take();
}

function readCommit(text: string, top: string): PastCommit | undefined {
  const [head = '', id, time = '', message = ''] = /^(\w+) (\S+)\n([^\0]*)\0/.exec(text) ?? [];
  const patches = text.slice(head.length).split('\ndiff --git ').slice(1);
  const files = patches.flatMap((patch) => changesIn(patch, top).map((change) => ({ change, patch })));
  return id === undefined ? undefined : { id, time, message: message.trimEnd(), files };
}

/** As in a diff of the work tree, a file that only moves has no text, and one that is edited too is compared with its old self. */
function changesIn(patch: string, top: string): Change[] {
  const hunk = patch.indexOf('\n@@ ');
  const header = hunk < 0 ? patch : patch.slice(0, hunk);
  const [from, to] = ['from', 'to'].map((side) => new RegExp(`^rename ${side} (.*)`, 'm').exec(header)?.[1]);
  const names = header.split('\n', 1)[0] ?? '';
  const name = to === undefined ? unquoted(names.slice(0, names.length >> 1)).slice('a/'.length) : unquoted(to);
  const textless = (file: string, kind: ChangeKind): Change => ({
    path: `${top}/${file}`,
    kind,
    ...NO_TEXT,
  });
  const moved = from === undefined ? [] : [textless(unquoted(from), 'delete')];
  if (from !== undefined && hunk < 0) return [...moved, textless(name, 'create')];

  const hasText = !/^Binary files |120000$/m.test(header) && patch.length <= 2 * LARGEST_TEXT_BYTES;
  const texts = once(() => {
    const body = hunk < 0 ? '' : patch.slice(hunk, patch.endsWith('\n') ? -1 : undefined).replace(/\n\\ [^\n]*/g, '');
    return hasText ? { before: sideOf(body, '-'), after: sideOf(body, '+') } : undefined;
  });
  const kind = kindOf(!header.includes('\nnew file mode'), !header.includes('\ndeleted file mode'));
  return [...moved, { path: `${top}/${name}`, kind, text: 'exact', texts }];
}

/** One version of a file, with each line at its own number. */
function sideOf(hunks: string, mark: '-' | '+'): string {
  const other = mark === '-' ? /\n\+[^\n]*/g : /\n-[^\n]*/g;
  let [text, lines] = ['', 0];
  for (const hunk of hunks.split('\n@@ ').slice(1)) {
    const [head = '', start, length = 1] = new RegExp(`^[^@]*?\\${mark}(\\d+)(?:,(\\d+))?[^\\n]*`).exec(hunk) ?? [];
    if (Number(length) === 0) continue;
    text +=
      '\n'.repeat(Number(start) - 1 - lines) +
      hunk
        .slice(head.length)
        .replace(other, '')
        .replace(/\n[-+ ]/g, '\n');
    lines = Number(start) - 1 + Number(length);
  }
  return `${text}\n`.slice(1);
}

/** Git writes an unusual name as a C string. */
function unquoted(name: string): string {
  if (!name.startsWith('"')) return name;
  const bytes = Buffer.from(name.slice(1, -1))
    .toString('latin1')
    .replace(/\\(\d{3}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, 'latin1').toString();
}
