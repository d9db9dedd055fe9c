import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { homeDir } from '../hosts/claude/dirs.ts';
import { error } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import type { Script } from '../rules/merge-configs.ts';
import { attempt } from '../util/errors.ts';
import { isWithin, realPath } from '../util/files.ts';

export interface RunnableScript {
  path: string;
  file: string;
  cwd: string;
}

const SHOWN_LINES = 60;

/**
 * The setup and teardown scripts that may run. It adds to the book's findings and trust items,
 * which loading leaves out so that tool calls do not pay for hashing the scripts.
 */
export function admitScripts(book: Rulebook): Partial<Record<Script['kind'], RunnableScript>> {
  const strongest = (kind: Script['kind']): RunnableScript | undefined => {
    const scripts = book.config.scripts.filter((script) => script.kind === kind);
    const [first, last] = [scripts[0], scripts.at(-1)];
    // A project that is not trusted cannot displace the user's own script.
    return (
      (last && admit(last, book)) ?? (first !== last && first?.source.scope === 'user' ? admit(first, book) : undefined)
    );
  };
  return { setup: strongest('setup'), teardown: strongest('teardown') };
}

function admit(
  { kind, path, base, line, source }: Script,
  { findings, consent }: Rulebook,
): RunnableScript | undefined {
  const refuse = (cause: string, fix: string): undefined => {
    findings.push({
      file: source.file,
      ...error('missing-script', { line, message: `the ${kind} script ${path} ${cause}.`, fix }),
    });
    return undefined;
  };
  const file = resolve(base, path.replace(/^~(?=\/)/, homeDir));
  const { repository, root } = source.place;
  if (repository && ![repository.top, root].some((dir) => isWithin(dir, realPath(file)))) {
    return refuse('is outside the repository', 'Move it inside.');
  }
  const stats = attempt(() => statSync(file));
  const content = stats?.isFile() ? attempt(() => readFileSync(file)) : undefined;
  if (!stats || !content) return refuse('does not exist', `Give the path of a file, from ${base}.`);
  if (process.platform !== 'win32' && (stats.mode & 0o111) === 0)
    return refuse('is not executable', `Run: chmod +x ${path}`);

  const lines = content.toString().trimEnd().split(/\r?\n/);
  const shown = [
    ...lines.slice(0, SHOWN_LINES),
    ...(lines.length > SHOWN_LINES ? [`… and ${lines.length - SHOWN_LINES} more lines`] : []),
  ];
  const digest = createHash('sha256').update(`${path}\n`).update(content).digest('hex').slice(0, 32);
  return consent(source, `${kind} ${digest}`, `${kind} runs ${path}:\n${shown.join('\n')}`)
    ? { path, file, cwd: root }
    : undefined;
}
