import { join } from 'node:path';
import { readJson } from '../../util/files.ts';
import { asObject, asString } from '../../util/json.ts';
import { configDir } from './dirs.ts';

export interface InstalledPlugin {
  /** `name@marketplace` */
  id: string;
  name: string;
  dir: string;
}

/** The plugins that Claude Code has installed for the user or for one of these projects. */
export function installedPlugins(projects: readonly string[]): InstalledPlugin[] {
  const { plugins } = asObject(readJson(join(configDir(), 'plugins', 'installed_plugins.json')));
  return Object.entries(asObject(plugins)).flatMap(([id, installs]) => {
    const install = [installs]
      .flat()
      .map(asObject)
      .find(({ projectPath }) => typeof projectPath !== 'string' || projects.includes(projectPath));
    const dir = asString(install?.installPath);
    return dir ? [{ id, name: id.replace(/@[^@]*$/, ''), dir }] : [];
  });
}
