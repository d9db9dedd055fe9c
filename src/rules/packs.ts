import { basename, join, sep } from 'node:path';
import { pluginRoot } from '../hosts/claude/dirs.ts';
import { isAppleDouble, listDir } from '../util/files.ts';
import { nameFromFile } from './discover.ts';
import type { Source } from './source.ts';

export function packsDir(): string {
  return join(pluginRoot(), 'packs');
}

export function packNames(): string[] {
  return listDir(packsDir()).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));
}

export function discoverPack(pack: string, root: string): Source[] {
  const place = { dir: join(packsDir(), pack), root };
  return listDir(place.dir)
    .filter(({ name }) => name.endsWith('.md') && name !== 'README.md' && !isAppleDouble(name))
    .map(({ name }) => ({
      kind: 'rule',
      file: place.dir + sep + name,
      name: nameFromFile(name),
      scope: 'pack',
      place,
    }));
}

/** The rule files of all shipped packs, whether or not they are on. */
export function shippedRules(root: string): Source[] {
  return packNames().flatMap((pack) => discoverPack(pack, root));
}

export function packOf({ place }: Source): string {
  return basename(place.dir);
}
