// The fields that conditions and messages can name. Lint, examples, replay, `check`, trust and the table in
// docs/rules.md all go by these rows. Any other name is looked up in the event itself.

import { ofChange, ofFile, ofPath, packageManager } from './file-fields.ts';
import { isDirty, ofGit, runsIn } from './git-fields.ts';
import type { HistoryKind } from './history.ts';
import { commandHistory, historyValues } from './history-fields.ts';
import {
  commandDir,
  commandsBefore,
  commitMessage,
  laterOperands,
  ofPullRequest,
  parsedLine,
  pipedTo,
  redirects,
} from './line-fields.ts';
import type { FieldReader } from './match-context.ts';
import { baseName, normalizePath } from './paths.ts';
import { addedImports, ofKeys } from './structure-fields.ts';
import { testStatus } from './tests/test-status.ts';
import { changedFiles, changedLineCount } from './work/work-fields.ts';

/**
 * Where a field's value comes from.
 * - `call`: the event itself. `line`: its parsed shell line. `command`: the command of that line which the rule matched.
 * - `change`: the file before and after the call. `disk`: other files. `env`: the environment.
 * - `branch`: the name of the branch, which a transcript records. `git`: the rest of the repository.
 * - `work`: all the changes of a turn or a commit. `usage`: what the model's last reply cost.
 * - `history`: the session so far. `invoked`: the skills of this turn. `summary`: an earlier session.
 */
export type Need =
  | ('call' | 'line' | 'command')
  | ('change' | 'disk' | 'env')
  | ('branch' | 'git')
  | ('work' | 'usage')
  | ('history' | 'invoked' | 'summary');

export interface Field {
  about: string;
  /** A list gives all the values that the field can have. */
  type: 'text' | 'path' | 'number' | 'commands' | readonly string[];
  needs: Need;
  /** Without one, the host reads the field, and says which events have it. */
  read?: FieldReader;
  /** The kinds of tool that have it. By default, every event does. */
  on?: readonly ('bash' | 'file' | 'read')[];
  /** What a condition on it asks about a change. That decides which changes the rule sees, and when. */
  judges?: readonly ('text' | 'removal' | 'place')[];
  /** What a condition finds in it is `{{match}}`, even in a rule that has `paths`. */
  isMatch?: true;
  /** Its values are paths from the rule's root, which a glob reads as `paths` does. */
  isFromRoot?: true;
  /** It holds what Claude has not seen, so only a trusted rule may show it. */
  isPrivate?: true;
  /** Earlier commands of the line can alter it, so the value that an example gives is only the start. */
  followsLine?: true;
  /** Other names for it. They are converted when a rule is read. */
  formerly?: readonly string[];
}

const BOOLEAN = ['true', 'false'];
const onLine = { on: ['bash', 'file', 'read'] } as const;
const onChange = { needs: 'change', on: ['file'] } as const;
const ofText = { ...onChange, type: 'text', judges: ['text'], isMatch: true } as const;
const ofName = { ...onLine, type: 'text', needs: 'disk', judges: ['place'] } as const;
const inGit = { type: BOOLEAN, followsLine: true } as const;
const past = { needs: 'history', read: historyValues, followsLine: true } as const;
const carried: Pick<Field, 'type' | 'needs' | 'read'> = {
  type: 'text',
  needs: 'summary',
  read: ({ facts }, name) => [facts.carried?.(name) ?? ''],
};

const HISTORY: Record<`SPAN.${HistoryKind}`, Field> = {
  'SPAN.edits': {
    ...past,
    about: "The project's files that were changed. Output sent to a file that git does not track is left out",
    type: 'path',
  },
  'SPAN.created': { ...past, about: "The project's files that were created", type: 'path' },
  'SPAN.reads': { ...past, about: 'The files that were read or searched, by a tool or in the shell', type: 'path' },
  'SPAN.commands': {
    ...past,
    about: 'The commands that are [known to have succeeded](history.md)',
    type: 'commands',
    read: commandHistory,
  },
  'SPAN.failed_commands': {
    ...past,
    about: 'The commands of a line that failed, any of which may be the cause, and test runs whose summary says so',
    type: 'commands',
    read: commandHistory,
  },
  'SPAN.attempts': {
    ...past,
    about: 'The commands that were run, whatever came of them',
    type: 'commands',
    read: commandHistory,
  },
  'SPAN.tools': { ...past, about: 'The tools that succeeded', type: 'text' },
  'SPAN.skills': { ...past, about: 'The skills and slash commands that were used', type: 'text' },
  'SPAN.agents': { ...past, about: 'The types of the subagents that have finished', type: 'text' },
  'SPAN.prompts': { ...past, about: 'What you typed, in mid-turn too', type: 'text' },
};

export const FIELDS: Readonly<Record<string, Field>> = {
  command: { about: 'The whole shell line', type: 'text', needs: 'call' },
  file_path: { about: 'The file that is changed or read', type: 'path', needs: 'call', judges: ['place'] },
  new_text: {
    about: 'What a change writes',
    type: 'text',
    needs: 'call',
    judges: ['text'],
    formerly: ['content', 'new_string'],
  },
  old_text: {
    about: 'What a change replaces',
    type: 'text',
    needs: 'call',
    judges: ['removal'],
    formerly: ['old_string'],
  },
  prompt: { about: 'What you typed. `user_prompt` works too', type: 'text', needs: 'call' },
  last_assistant_message: { about: "Claude's reply at a stop. `reason` works too", type: 'text', needs: 'call' },
  output: {
    about: "A tool's result or error, up to 16 MB. Of a failed command's long output, Claude Code gives only a part",
    type: 'text',
    needs: 'call',
  },

  this_command: {
    ...onLine,
    about: 'The matched command alone, so that an exception for it does not excuse the whole line',
    type: 'text',
    needs: 'command',
    read: ({ command }) => command && [command.text],
  },
  earlier_commands: {
    ...onLine,
    about: 'The commands before the matched one in its line',
    type: 'text',
    needs: 'line',
    read: (context) => commandsBefore(context).map(({ text }) => text),
  },
  piped_to: {
    ...onLine,
    about: 'The commands after the matched one in its pipeline',
    type: 'text',
    needs: 'command',
    read: (context) => context.command && pipedTo(context.command, parsedLine(context)).map(({ text }) => text),
  },
  redirects: {
    ...onLine,
    about: 'The files that the matched command is redirected from or to',
    type: 'path',
    needs: 'line',
    read: redirects,
  },
  operands: {
    ...onLine,
    about: "The matched command's operands after those that its pattern names",
    type: 'text',
    needs: 'command',
    read: laterOperands,
  },
  command_dir: {
    ...onLine,
    about: 'The folder where the matched command runs, from the root. It is `.` for the root',
    type: 'text',
    needs: 'line',
    read: commandDir,
  },
  runs_in: {
    ...onLine,
    about: 'Where the matched command runs (a container or another machine is remote)',
    type: ['project', 'temp', 'outside', 'remote'],
    needs: 'line',
    read: runsIn,
  },
  commit_message: {
    ...onLine,
    about: 'The message of the matched `git commit`, from `-m`, a heredoc, `-F` and `--trailer`, if the line shows it',
    type: 'text',
    needs: 'line',
    isPrivate: true,
    read: commitMessage,
  },
  'pr.title': {
    ...onLine,
    about: 'The title that `gh pr create` or `gh pr edit` would send, if the line shows it',
    type: 'text',
    needs: 'line',
    isPrivate: true,
    read: ofPullRequest({ words: '-t --title' }),
  },
  'pr.body': {
    ...onLine,
    about: 'The body of that pull request, from a flag, a file or a heredoc',
    type: 'text',
    needs: 'line',
    isPrivate: true,
    read: ofPullRequest({ words: '-b --body', files: '-F --body-file' }),
  },

  'file.path': {
    ...ofName,
    about: "The file's path from the root. In a `bash` rule, the file is the one that `paths` matched",
    isFromRoot: true,
    read: ofPath((path) => path),
  },
  'file.dir': {
    ...ofName,
    about: "The file's folder. It is `.` for the root",
    read: ofPath((path) => normalizePath(`${path}/..`)),
  },
  'file.name': { ...ofName, about: "The file's name", read: ofPath(baseName) },
  'file.stem': {
    ...ofName,
    about: "The file's name without its last extension",
    read: ofPath((path) => baseName(path).replace(/(?<=.)\.[^.]*$/s, '')),
  },
  'file.change': {
    ...onChange,
    about: 'What the call does to the file',
    type: ['create', 'modify', 'delete'],
    judges: ['place'],
    read: ofChange.kind,
  },
  'file.text': {
    ...onChange,
    about: 'The file as the call leaves it',
    type: 'text',
    judges: ['text'],
    isPrivate: true,
    read: ofChange.text,
  },
  'file.lines': {
    ...onChange,
    about: 'The number of lines in the file after the call',
    type: 'number',
    judges: ['text'],
    read: ofChange.lines,
  },
  'file.growth': {
    ...onChange,
    about: 'The number of lines that the file gains. It is negative if the file shrinks',
    type: 'number',
    judges: ['text', 'removal'],
    read: ofChange.growth,
  },
  'file.added_imports': {
    ...ofText,
    about: 'The [modules](code.md#imports) that the file imports now and did not before',
    read: addedImports,
  },
  'file.added_keys': {
    ...ofText,
    about: 'The dotted paths of the [values](code.md#keys-of-json-yaml-and-toml) that a JSON, YAML or TOML file gains',
    read: ofKeys((before) => before === undefined),
  },
  'file.changed_keys': {
    ...ofText,
    about: 'The paths of the values that change',
    read: ofKeys((before, after) => before !== undefined && after !== undefined && before !== after),
  },
  'file.removed_keys': {
    ...ofText,
    about: 'The paths of the values that the file loses',
    judges: ['removal'],
    isPrivate: true,
    read: ofKeys((_, after) => after === undefined),
  },
  'file.edited': {
    about:
      'Whether Claude writes the text itself. It is `false` for a copy, a move, a deletion, and a file that a program fills',
    type: BOOLEAN,
    needs: 'disk',
    on: ['file'],
    read: ofChange.isEdited,
  },
  'file.committed': {
    about: 'Whether HEAD has the file',
    type: BOOLEAN,
    needs: 'git',
    on: ['file', 'read'],
    read: ofFile((path, { disk }) => disk.isCommitted(path)),
  },
  'file.ignored': {
    about: 'Whether git ignores the file',
    type: BOOLEAN,
    needs: 'git',
    on: ['file', 'read'],
    read: ofFile((path, { work }) => work.isIgnored(path)),
  },
  'file.in_project': {
    about: "Whether it is in the project's folder, or in any worktree of its repository",
    type: BOOLEAN,
    needs: 'disk',
    on: ['file', 'read'],
    judges: ['place'],
    read: ofFile((path, facts) => facts.inProject(path)),
  },

  'changes.files': {
    about: 'The files of the whole [turn, commit or diff](work.md#the-whole-set-of-changes), from the root',
    type: 'text',
    needs: 'work',
    isFromRoot: true,
    read: changedFiles,
  },
  'changes.lines': {
    about: 'The number of lines that the turn, commit or diff adds and removes',
    type: 'number',
    needs: 'work',
    read: changedLineCount,
  },

  'git.branch': {
    ...inGit,
    about: 'The branch, or `HEAD` if it is detached',
    type: 'text',
    needs: 'branch',
    read: ofGit((git) => git.branch),
  },
  'git.on_default_branch': {
    ...inGit,
    about: "Whether the branch is `main`, `master` or origin's default",
    needs: 'branch',
    read: ofGit((git) => git.isDefault(git.branch)),
  },
  'git.linked_worktree': {
    ...inGit,
    about: 'Whether the checkout is a linked worktree',
    needs: 'git',
    read: ofGit((git) => git.isLinked),
  },
  'git.has_commits': {
    ...inGit,
    about: 'Whether the repository has a commit',
    needs: 'git',
    read: ofGit((git) => git.hasCommits()),
  },
  'git.dirty': {
    about: 'Whether the checkout has uncommitted changes or untracked files',
    type: BOOLEAN,
    needs: 'git',
    read: isDirty,
  },
  package_manager: {
    about: 'The package manager, from the nearest `packageManager` or lock file',
    type: ['npm', 'pnpm', 'yarn', 'bun'],
    needs: 'disk',
    read: packageManager,
  },
  'env.NAME': {
    about: "A variable in Claude Code's environment. It is empty if it is not set",
    type: 'text',
    needs: 'env',
    isPrivate: true,
    read: ({ facts }, name) => [facts.env(name.slice('env.'.length)) ?? ''],
  },

  ...HISTORY,
  'since_edit.edits': {
    about: 'The files outside `since_edit_of` that were edited in that span',
    type: 'path',
    needs: 'history',
    read: historyValues,
  },
  'turn.skills': {
    about: 'The skills and slash commands of this turn, from the moment that they load',
    type: 'text',
    needs: 'invoked',
    read: ({ facts }) => facts.invoked().map(({ name }) => name),
  },
  'turn.slash_commands': {
    about: 'The slash commands that you typed in this turn',
    type: 'text',
    needs: 'invoked',
    read: ({ facts }) => facts.invoked().flatMap(({ name, typed }) => (typed ? name : [])),
  },
  'tests.status': {
    ...past,
    about: '[Whether the tests passed](history.md#whether-the-tests-passed)',
    type: ['passed', 'failed', 'stale', 'none'],
    read: (context) => [testStatus(context)],
  },
  context_tokens: {
    about: "The size of Claude's context at its last reply",
    type: 'number',
    needs: 'usage',
    read: ({ event, facts }, name) => event.field(name) ?? [facts.contextTokens?.() ?? []].flat().map(String),
  },
  transcript: {
    about: "The conversation's JSONL lines, without system prompt, tool definitions or hook feedback",
    type: 'text',
    needs: 'history',
    read: ({ facts }) => facts.transcript(),
  },
  previous_session: {
    ...carried,
    about: 'A [summary](history.md#from-one-session-to-the-next) of the last session that stopped on this branch',
  },
  linked_session: {
    ...carried,
    about: 'A summary of the last session that named the same ticket or URL as this prompt',
  },
};
