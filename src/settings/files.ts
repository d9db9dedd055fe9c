// Claude Code's settings files: where they are, and how they are read and saved.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { configDir } from '../hosts/claude/dirs.ts';
import { installedPlugins } from '../hosts/claude/installed-plugins.ts';
import { FILE_SCOPES, type FileScope, type Places } from '../rules/places.ts';
import { decode } from '../util/encoding.ts';
import { attempt, fileErrorText } from '../util/errors.ts';
import { listDir, readJson, realPath } from '../util/files.ts';
import { asObject, isObject, type JsonObject } from '../util/json.ts';
import { type JsonDocument, parseJsonDocument } from '../util/json-document.ts';
import { updateFile } from '../util/update-file.ts';

export interface SettingsFile extends JsonDocument {
  scope: FileScope | 'managed' | 'plugin';
  file: string;
  /** '' if the file does not exist. */
  text: string;
  data: JsonObject;
  /** The plugin that the hooks file belongs to. */
  plugin?: { id: string; dir: string };
  encode(text: string): Buffer;
  doubtAt?: number;
  /** The line of a comment or trailing comma. hookify can edit around those, but Claude Code then ignores the file. */
  laxLine?: number;
}

const LOCAL_FILE = 'settings.local.json';
const LARGEST_SETTINGS_BYTES = 4 << 20;
const MANAGED_DIRS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: '/Library/Application Support/ClaudeCode',
  win32: 'C:\\Program Files\\ClaudeCode',
};

/** The folder that Claude Code would have been started in: the nearest that has settings, or else the project. */
export function settingsRoot({ nearby, project }: Places): string {
  const hasSettings = (dir: string): boolean => ['settings.json', LOCAL_FILE].some((name) => isFile(join(dir, name)));
  return nearby.find(({ dir, localOnly }) => !localOnly && hasSettings(dir))?.root ?? project;
}

export function settingsIn(scope: FileScope, places: Places): SettingsFile {
  if (scope === 'user') return readSettings(scope, join(configDir(), 'settings.json'));
  const nearest = join(settingsRoot(places), '.claude', scope === 'local' ? LOCAL_FILE : 'settings.json');
  return readSettings(scope, scope === 'local' && !isFile(nearest) ? mainLocalFile(places) : nearest);
}

/** Claude Code reads this one from every package and worktree, beside the one in its own folder. */
function mainLocalFile({ main }: Places): string {
  return join(main, '.claude', LOCAL_FILE);
}

/** The files that an edit can go to, whether or not they exist. */
export function editableSettings(places: Places): SettingsFile[] {
  const [user, project, local] = FILE_SCOPES.toReversed().map((scope) => settingsIn(scope, places));
  return [user, project, readSettings('local', mainLocalFile(places)), local] as SettingsFile[];
}

/** The folder that a path with one `/` starts at, in a file's permissions. */
export function pathRoot({ scope, file }: SettingsFile): string {
  return scope === 'local' || scope === 'project' ? dirname(dirname(file)) : dirname(file);
}

/** Claude Code's sandbox shows a settings file that is absent as /dev/null. */
function isFile(path: string): boolean {
  return attempt(() => statSync(path).isCharacterDevice()) === false;
}

/** The files that exist, from the weakest to the strongest. */
export function allSettings(places: Places): SettingsFile[] {
  const dir = MANAGED_DIRS[process.platform] ?? '/etc/claude-code';
  const dropIns = listDir(join(dir, 'managed-settings.d')).map(({ name }) => join(dir, 'managed-settings.d', name));
  const managed = [join(dir, 'managed-settings.json'), ...dropIns.filter((file) => file.endsWith('.json'))];
  const files = [...editableSettings(places), ...managed.map((file) => readSettings('managed', file))];
  // In the home folder, the project's settings are the user's.
  return files.filter(
    ({ file }, i) => isFile(file) && files.findIndex((other) => realPath(other.file) === realPath(file)) === i,
  );
}

export function enabledPlugins(settings: readonly SettingsFile[]): JsonObject {
  return Object.assign({}, ...settings.map(({ data }) => asObject(data.enabledPlugins)));
}

/** The hooks files of the installed plugins that are not switched off. */
export function installedPluginHooks(places: Places, settings: readonly SettingsFile[]): SettingsFile[] {
  const enabled = enabledPlugins(settings);
  const plugins = installedPlugins([places.project, places.main, settingsRoot(places)]);
  return plugins.filter(({ id }) => enabled[id] !== false).flatMap(({ id, dir }) => pluginHooks(id, dir));
}

export function pluginHooks(id: string, dir: string): SettingsFile[] {
  const manifest = join(dir, '.claude-plugin', 'plugin.json');
  const { hooks } = asObject(readJson(manifest));
  const named = [hooks].flat().flatMap((path) => (typeof path === 'string' ? resolve(dir, path) : []));
  const files = new Set([resolve(dir, 'hooks', 'hooks.json'), ...named, ...(isObject(hooks) ? [manifest] : [])]);
  return [...files]
    .filter((file) => existsSync(file))
    .map((file) => ({ ...readSettings('plugin', file), plugin: { id, dir } }));
}

export function readSettings(scope: SettingsFile['scope'], file: string): SettingsFile {
  let bytes = Buffer.alloc(0);
  let unreadable: JsonDocument['fault'];
  try {
    const isTooLarge = isFile(file) && statSync(file).size > LARGEST_SETTINGS_BYTES;
    if (isTooLarge) unreadable = { line: 1, message: 'the file is larger than 4 MB, so hookify does not read it.' };
    else if (isFile(file)) bytes = readFileSync(file);
  } catch (error) {
    unreadable = { line: 1, message: `the file cannot be read (${fileErrorText(error)}).` };
  }
  const { text, encode, doubtAt } = decode(bytes);
  const document = parseJsonDocument(text.trim() ? text : '{}', scope !== 'plugin');
  const fault =
    unreadable ??
    document.fault ??
    (isObject(document.value) ? undefined : { line: 1, message: 'this is not a JSON object.' });
  const laxLine = fault || !text.trim() ? undefined : parseJsonDocument(text, false).fault?.line;
  return {
    ...document,
    fault,
    scope,
    file,
    text,
    encode,
    doubtAt,
    laxLine,
    data: fault ? {} : asObject(document.value),
  };
}

export const LAX_JSON = 'Claude Code ignores a settings file that has a comment or a trailing comma.';

/** Throws unless the file may be edited. */
export function assertEditable({ scope, file, fault }: SettingsFile): void {
  if (scope === 'managed' || scope === 'plugin')
    throw new Error(
      `${file} is read-only: it is ${scope === 'plugin' ? "a plugin's" : 'managed by your organisation'}.`,
    );
  if (fault) throw new Error(`${file}:${fault.line}: ${fault.message} Nothing was changed. Fix it first.`);
}

/** Edits the file as it is once it is locked, which may differ from `settings`. Returns it as it was then. */
export function editSettings(settings: SettingsFile, edit: (current: SettingsFile) => string): SettingsFile {
  assertEditable(settings);
  let current = settings;
  updateFile(settings.file, () => {
    current = readSettings(settings.scope, settings.file);
    assertEditable(current);
    const text = edit(current);
    if (text === current.text) return undefined;
    if (parseJsonDocument(text, true).fault)
      throw new Error(`the edit would have broken ${settings.file}, so nothing was changed.`);
    return current.encode(text);
  });
  return current;
}
