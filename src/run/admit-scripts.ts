import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { homeDir } from '../hosts/claude/dirs.ts';
import { atFile } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import type { Script } from '../rules/merge-configs.ts';
import type { Source } from '../rules/source.ts';
import { governs } from '../rules/untrusted.ts';
import { attempt } from '../util/errors.ts';
import { isWithin, realPath, targetStats } from '../util/files.ts';

export interface RunnableScript {
  path: string;
  file: string;
  cwd: string;
  timeoutMs: number;
}

const SHOWN_LINES = 60;

/**
 * The setup and teardown scripts that may run. It adds to the book's findings and trust items,
 * which loading leaves out so that tool calls do not pay for hashing the scripts.
 */
export function admitScripts(book: Rulebook): Partial<Record<Script['kind'], RunnableScript>> {
  const strongest = (kind: Script['kind']): RunnableScript | undefined => {
    const passedOver: Source[] = [];
    for (const script of book.config.scripts.filter((each) => each.kind === kind).reverse()) {
      // A script that may not run still displaces those that its file has a say over, and no others.
      if (passedOver.some((stronger) => governs(stronger, script.source))) continue;
      const runnable = admit(script, book);
      if (runnable) return runnable;
      passedOver.push(script.source);
    }
    return undefined;
  };
  return { setup: strongest('setup'), teardown: strongest('teardown') };
}

function admit(
  { kind, path, base, line, timeoutMs, source }: Script,
  { findings, consent }: Rulebook,
): RunnableScript | undefined {
  const refuse = (cause: string, fix: string): undefined => {
    findings.push(atFile(source.file, line).error('missing-script', `the ${kind} script ${path} ${cause}.`, fix));
    return undefined;
  };
  const file = resolve(base, path.replace(/^~(?=\/)/, homeDir));
  const { repository, root } = source.place;
  if (repository && ![repository.top, root].some((dir) => isWithin(dir, realPath(file)))) {
    return refuse('is outside the repository', 'Move it inside.');
  }
  const stats = targetStats(file);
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
  const summary = `${kind} runs ${path}:\n${shown.join('\n')}`;
  return consent(source, { what: `${kind} ${digest}`, summary }) ? { path, file, cwd: root, timeoutMs } : undefined;
}
