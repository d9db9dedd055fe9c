import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { configDir } from '../hosts/claude/dirs.ts';
import { readJson } from '../util/files.ts';
import { asArray, formatJson, isObject, own } from '../util/json.ts';
import { updateFile } from '../util/update-file.ts';
import { dependsOn } from '../util/while-unchanged.ts';

/** Something in a project's files that waits for `hookify trust`. */
export interface TrustItem {
  /** The repository, by its main checkout, so that worktrees share it. */
  project: string;
  /** What it is and a hash of what it does. These spellings are stored, so they must never change. */
  token: string;
  file: string;
  /** What it would do, for the person who decides. */
  summary: string;
}

const VERSION = 1;
type Projects = Record<string, unknown>;

export function trustFile(): string {
  return join(configDir(), 'hookify-trust.json');
}

/** A test for items. The file is read at the first use; if it is damaged, nothing is trusted. */
export function openTrust(): (item: TrustItem) => boolean {
  if (process.env.HOOKIFY_TRUST_PROJECT === '1') return () => true;
  let projects: Projects | undefined;
  return ({ project, token }) => {
    projects ??= readProjects() ?? {};
    return asArray(own(projects, project)).includes(token);
  };
}

/** Earlier tokens stay, as another worktree may be on a branch that still has them. */
export function grantTrust(items: readonly TrustItem[]): void {
  update((projects) => {
    for (const { project, token } of items)
      projects[project] = [...new Set([...asArray(own(projects, project)), token])];
  });
}

export function revokeTrust(repositories: readonly string[]): void {
  update((projects) => {
    for (const project of repositories) delete projects[project];
  });
}

export function isTrustFileReadable(): boolean {
  return readProjects() !== undefined;
}

function update(change: (projects: Projects) => void): void {
  const changed = (): string => {
    const projects = readProjects();
    if (!projects)
      throw new Error(`${trustFile()} is damaged or from a newer hookify, so it was left alone. Fix it or remove it.`);
    change(projects);
    return formatJson({ version: VERSION, projects });
  };
  updateFile(trustFile(), changed, { secret: true });
}

function readProjects(): Projects | undefined {
  dependsOn(trustFile());
  if (!existsSync(trustFile())) return {};
  const stored = readJson(trustFile());
  return isObject(stored) && stored.version === VERSION && isObject(stored.projects) ? stored.projects : undefined;
}
