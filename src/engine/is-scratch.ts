import { inside } from './paths.ts';
import { tempDir } from './shell/normalize-path.ts';
import type { Facts } from './world.ts';

const TEMP_FOLDERS = ['/tmp', '/var/tmp', '/private/tmp', '/var/folders', '/private/var/folders'];

/** Whether a path is in a temp folder, and neither in the project nor, by way of that, in the home folder. */
export function isScratch(named: string, facts: Facts): boolean {
  const [path, home] = [facts.realPath(named), facts.realPath(facts.home)];
  const temp = [facts.realPath(tempDir({ facts })), ...TEMP_FOLDERS].find((dir) => inside(dir, path) !== undefined);
  if (temp === undefined || facts.inProject(path)) return false;
  return inside(home, path) === undefined || inside(home, temp) !== undefined;
}
