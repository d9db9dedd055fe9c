import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { configDir } from '../hosts/claude/dirs.ts';
import { isGitUrl, isRef } from '../plugins/fetch-pack.ts';
import { assertEditable, readSettings } from '../settings/files.ts';
import type { OwnSource } from '../settings/team-files.ts';
import {
  MARKETPLACE,
  OWN_ID,
  withIgnored,
  withPlugin,
  withPreCommitHook,
  withRequires,
  workflow,
} from '../settings/team-files.ts';
import { decode } from '../util/encoding.ts';
import { errorText } from '../util/errors.ts';
import { fileText } from '../util/file-text.ts';
import { isWithin, listDir, readJson, readText, realPath } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { asArray, asObject, asString, parseJson } from '../util/json.ts';
import { excerpt, plural } from '../util/text.ts';
import { updateFile } from '../util/update-file.ts';
import { type DryRun, dryRunOption, printDiff } from './kit/apply-change.ts';
import { confirm, UsageError } from './kit/input.ts';
import { print } from './kit/output.ts';
import { openPlaces } from './kit/selection.ts';

interface InitOptions extends DryRun {
  from?: string;
  yes?: boolean;
}

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('set this repository up so that teammates and CI get hookify')
    .option('--from <url>', 'the git URL[#REF] that they get it from (default: where this copy came from)')
    .option('--yes', 'make the changes without asking')
    .addOption(dryRunOption())
    .action((options: InitOptions) => init(options, program.version() ?? ''));
}

async function init({ from, yes, dryRun }: InitOptions, version: string): Promise<void> {
  const { project } = openPlaces();
  if (!findCheckout(project)) throw new Error('this is not a git repository. Run "git init" first.');
  const settings = readSettings('project', join(project, '.claude', 'settings.json'));
  assertEditable(settings);
  const source = ownSource(from, asObject(parseJson(settings.text)).extraKnownMarketplaces);
  const workflows = join(project, '.github', 'workflows');
  const hasWorkflow = listDir(workflows).some(({ name }) =>
    /hookify(?:@|\s+check|\/dist)/.test(readText(join(workflows, name)) ?? ''),
  );
  const edits: [name: string, edit: ((text: string) => string) | false][] = [
    ['.claude/settings.json', (text) => withPlugin(text, source)],
    ['.claude/hookify.yaml', (text) => withRequires(text, version)],
    ['.gitignore', withIgnored],
    [
      '.github/workflows/hookify.yml',
      existsSync(join(project, '.github')) && !hasWorkflow && ((text) => text || workflow(source)),
    ],
    [
      '.pre-commit-config.yaml',
      existsSync(join(project, '.pre-commit-config.yaml')) && ((text) => withPreCommitHook(text, source)),
    ],
  ];

  const changes = edits.flatMap(([name, edit]) => {
    const file = join(project, name);
    if (edit && !isWithin(realPath(project), realPath(file)))
      throw new Error(`${name} is a link that leads out of the repository.`);
    const before = fileText(file) ?? '';
    try {
      return edit && edit(before) !== before ? [{ name, file, before, edit }] : [];
    } catch (error) {
      throw new Error(`${name} cannot be edited, so nothing was changed: ${errorText(error)}`);
    }
  });
  if (changes.length === 0) return print('This repository is already set up for hookify.');
  for (const { name, before, edit } of changes) printDiff(name, before, edit(before));
  if (dryRun) return;
  await confirm('Make these changes?', yes);
  for (const { file, edit } of changes) {
    updateFile(file, (bytes = Buffer.alloc(0)) => {
      const { text, encode } = decode(bytes);
      return encode(edit(text));
    });
  }
  print(`Changed ${plural(changes.length, 'file')}. Commit them. For what a teammate then sees: hookify docs team`);
}

/** Without `--from`: the source that the repository names already, or else the one that this copy was installed from. */
function ownSource(from: string | undefined, inSettings: unknown): OwnSource {
  const plugins = join(configDir(), 'plugins');
  const known = [inSettings, readJson(join(plugins, 'known_marketplaces.json'))].map(
    (each) => asObject(each)[MARKETPLACE],
  );
  const recorded = asObject(asObject(known.find(Boolean)).source);
  const recordedUrl = recorded.repo ? `https://github.com/${recorded.repo}.git` : asString(recorded.url);
  const [url = '', ref] = from?.split(/#(.*)/s) ?? [recordedUrl, asString(recorded.ref)];
  if (!isGitUrl(url) || (ref !== undefined && !isRef(ref))) {
    const cause = from
      ? `"${excerpt(from, 80)}" is not a git URL, or holds a password`
      : 'this copy was not installed from a git URL';
    throw new UsageError(`${cause}. Say where teammates can get hookify: hookify init --from URL`);
  }
  const [install] = asArray(asObject(asObject(readJson(join(plugins, 'installed_plugins.json'))).plugins)[OWN_ID]);
  const commit = from || known[0] ? undefined : asString(asObject(install).gitCommitSha);
  return { url, ref, commit: commit && isRef(commit) ? commit : undefined };
}
