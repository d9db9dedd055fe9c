// Which `.claude` folders count from a working directory.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { configDir, homeDir } from '../hosts/claude/dirs.ts';
import { realPath } from '../util/files.ts';
import { type Checkout, findCheckout } from '../util/git.ts';

/** The scopes whose files a user can write. */
export const FILE_SCOPES = ['local', 'project', 'user'] as const;
export type FileScope = (typeof FILE_SCOPES)[number];

export interface Place {
  /** The folder that holds the files. */
  dir: string;
  /** What their paths are relative to. */
  root: string;
  /** Absent for the user's own files and for packs. */
  repository?: {
    /** The key that trust is kept under. */
    main: string;
    /** The top of the working tree that the files are in. */
    top: string;
  };
  /** Only its `local` files count: it is the main checkout's, seen from a worktree. */
  localOnly?: boolean;
}

export interface Places {
  /** The repository's root; outside git, the nearest folder with a `.claude`. */
  project: string;
  /** `project`, as the main checkout has it. */
  main: string;
  user: Place;
  /** Nearest first. */
  nearby: Place[];
}

export function findPlaces(cwd: string, projectDir: string | undefined): Places {
  const userDir = configDir();
  const home = realPath(homeDir());
  const notProject = [realPath(userDir), join(home, '.claude')];
  const hasFolder = (dir: string): boolean =>
    !notProject.includes(join(dir, '.claude')) && existsSync(join(dir, '.claude'));
  const starts = [...new Set([cwd, projectDir || cwd].map((dir) => realPath(resolve(dir))))].map((dir) => {
    const found = findCheckout(dir);
    // A home folder kept in git is not the project of everything below it.
    const checkout = found?.top === home && dir !== home ? undefined : found;
    return { dir, checkout, top: checkout?.top ?? upFrom(dir).find(hasFolder) ?? dir };
  });
  const here = starts[0] as (typeof starts)[number];
  const started = starts[1] ?? here;
  const current = here.checkout && here.checkout.main === started.checkout?.main ? here : started;

  const nearby = new Map<string, Place>();
  for (const { dir, top, checkout } of starts) {
    const holders = upFrom(dir, top);
    const rootTop = checkout && checkout.main === here.checkout?.main ? here.top : top;
    for (const place of holders.flatMap((holder) =>
      placesAt(holder.slice(top.length), { top, main: checkout?.main ?? top }, rootTop),
    )) {
      const isProject = !notProject.includes(place.dir) && (place.root === rootTop || existsSync(place.dir));
      if (isProject && nearby.get(place.dir)?.localOnly !== false) nearby.set(place.dir, place);
    }
  }
  const distinct = [...nearby.values()].filter(({ dir }) => realPath(dir) !== notProject[0]);
  return {
    project: current.top,
    main: current.checkout?.main ?? current.top,
    user: { dir: userDir, root: current.top },
    nearby: distinct,
  };
}

/** `way` leads from the top of a working tree to a folder that may hold `.claude/`. */
export function placesAt(way: string, { top, main }: Pick<Checkout, 'top' | 'main'>, rootTop: string): Place[] {
  const place = (tree: string, localOnly: boolean): Place => ({
    dir: join(tree, way, '.claude'),
    root: way ? join(rootTop, way) : rootTop,
    repository: { main, top: tree },
    localOnly,
  });
  return main === top ? [place(top, false)] : [place(top, false), place(main, true)];
}

/** A folder and those above it, up to `last`. */
function upFrom(dir: string, last?: string): string[] {
  const parent = dirname(dir);
  return parent === dir || (last !== undefined && dir.length <= last.length) ? [dir] : [dir, ...upFrom(parent, last)];
}
