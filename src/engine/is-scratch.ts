import { inside, normalizePath } from './paths.ts';
import { tempDir } from './shell/normalize-path.ts';
import type { Facts } from './world.ts';

const TEMP_FOLDERS = ['/tmp', '/var/tmp', '/private/tmp', '/var/folders', '/private/var/folders'];

/** Whether a path is in a temp folder, and neither in the project nor, by way of that, in the home folder. */
export function isScratch(named: string, facts: Facts): boolean {
  const real = (path: string): string => normalizePath(facts.realPath(path));
  const [path, home] = [real(named), real(facts.home)];
  const temp = [real(tempDir({ facts })), ...TEMP_FOLDERS].find((dir) => inside(dir, path) !== undefined);
  if (temp === undefined || facts.inProject(path)) return false;
  return inside(home, path) === undefined || inside(home, temp) !== undefined;
}
