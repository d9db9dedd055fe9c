// What `hookify init` adds to a repository's files. Each edit leaves a file alone that has what it needs.

import { parse } from 'yaml';
import { appendMap, setIn } from '../rules/yaml-edit.ts';
import { asArray, asObject, parseJson } from '../util/json.ts';
import { setValue } from './json-edit.ts';

export const MARKETPLACE = 'hookify-ts';
export const OWN_ID = `hookify@${MARKETPLACE}`;

/** Where teammates and CI get hookify. `commit` is the one that is installed here. */
export interface OwnSource {
  url: string;
  ref?: string;
  commit?: string;
}

const IGNORED = ['.claude/*.local.*', '.claude/hookify/**/*.local.md'];

const repositoryOnGitHub = (url: string): string | undefined =>
  /^(?:https:\/\/github\.com\/|git@github\.com:)([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/.exec(url)?.[1];

export function withPlugin(text: string, { url, ref }: OwnSource): string {
  const { extraKnownMarketplaces, enabledPlugins } = asObject(parseJson(text));
  const listed = asObject(extraKnownMarketplaces)[MARKETPLACE]
    ? text
    : setValue(text || '{}\n', ['extraKnownMarketplaces', MARKETPLACE], { source: { source: 'git', url, ref } });
  return asObject(enabledPlugins)[OWN_ID] === true ? listed : setValue(listed, ['enabledPlugins', OWN_ID], true);
}

export function withIgnored(text: string): string {
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  const missing = IGNORED.filter((line) => !text.split(/\r?\n/).includes(line));
  if (missing.length === 0) return text;
  return (text === '' || text.endsWith('\n') ? text : text + end) + missing.map((line) => line + end).join('');
}

export function withRequires(text: string, version: string): string {
  if (asObject(parse(text)).requires !== undefined) return text;
  return setIn(text || 'version: 1\n', ['requires'], version);
}

export function withPreCommitHook(text: string, { url, ref, commit }: OwnSource): string {
  const repos = asArray(asObject(parse(text)).repos);
  if (repos.some((repo) => asArray(asObject(repo).hooks).some((hook) => asObject(hook).id === 'hookify'))) return text;
  const entry = { repo: url, rev: ref ?? commit ?? 'HEAD', hooks: [{ id: 'hookify' }] };
  return appendMap(text, 'repos', entry);
}

/** A workflow can use an action only from GitHub, so any other source is cloned. */
export function workflow({ url, ref, commit }: OwnSource): string {
  const repository = repositoryOnGitHub(url);
  const step = repository
    ? `      - uses: ${repository}@${ref ?? commit ?? 'main'}`
    : `      - name: hookify
        env:
          SOURCE: ${JSON.stringify(url)}
          REF: ${JSON.stringify(ref ?? commit ?? 'HEAD')}
        run: |
          git init -q "$RUNNER_TEMP/hookify"
          git -C "$RUNNER_TEMP/hookify" pull -q --depth 1 -- "$SOURCE" "$REF"
          for command in lint test check; do node "$RUNNER_TEMP/hookify/dist/cli.cjs" "$command"; done`;
  return `name: hookify
on: pull_request
permissions:
  contents: read
jobs:
  hookify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
${step}
`;
}
