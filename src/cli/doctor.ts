import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { installedPlugins } from '../hosts/claude/installed-plugins.ts';
import { CLAUDE } from '../hosts/claude/to-answer.ts';
import { CODEX, installedInCodex } from '../hosts/codex/codex.ts';
import { lintProject } from '../lint/lint-project.ts';
import type { RuleEntry } from '../rules/entries.ts';
import { isError } from '../rules/finding.ts';
import type { Rulebook } from '../rules/load-rulebook.ts';
import { LOGIN_ADVICE, NOT_LOGGED_IN } from '../run/ask-judge.ts';
import { allSettings, enabledPlugins } from '../settings/files.ts';
import { OWN_ID } from '../settings/team-files.ts';
import { switchedOff, whyPluginIsOff } from '../settings/why-off.ts';
import { JUDGED } from '../store/log.ts';
import { listServers } from '../store/servers.ts';
import { hasRunIn, lastHeartbeat, statePath } from '../store/state.ts';
import { isTrustFileReadable, trustFile } from '../store/trust.ts';
import { canRunGit } from '../util/ask-git.ts';
import { attempt } from '../util/errors.ts';
import { appendLine, readJson } from '../util/files.ts';
import { findCheckout } from '../util/git.ts';
import { isAlive } from '../util/is-alive.ts';
import { asObject } from '../util/json.ts';
import { plural } from '../util/text.ts';
import { machineFacts } from '../world/machine-facts.ts';
import { jsonOption } from './kit/input.ts';
import { print, printJson, shownPath, shownTime } from './kit/output.ts';
import { openRulebook, withPauses } from './kit/selection.ts';
import { projectLog } from './log.ts';

interface Diagnosis {
  status: 'ok' | 'note' | 'problem';
  message: string;
  fix?: string;
}

const ORIGINALS = ['hookify@claude-plugins-official', 'hookify@claude-code-plugins'];
const COLOURS = { ok: 'green', note: 'yellow', problem: 'red' } as const;

const ok = (message: string): Diagnosis => ({ status: 'ok', message });
const note = (message: string, fix: string): Diagnosis => ({ status: 'note', message, fix });
const problem = (message: string, fix: string): Diagnosis => ({ status: 'problem', message, fix });

export function doctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check that hookify is installed and working')
    .addOption(jsonOption())
    .action(({ json }: { json?: boolean }) => {
      const book = withPauses(openRulebook());
      const checks = [
        versions(program.version()),
        heartbeat(),
        fastPath(),
        ...git(book),
        ...judge(book),
        ...codex(),
        ...switches(book),
        ...storage(),
        ...project(book),
        ...team(book),
      ];
      if (checks.some(({ status }) => status === 'problem')) process.exitCode = 1;
      if (json) return printJson(checks);
      for (const { status, message, fix } of checks)
        print([status.padEnd(9), COLOURS[status]], message, fix ? `\n${' '.repeat(9)}${fix}` : '');
    });
}

/** In a clone without the plugin, committed rules do nothing, and nothing says so. */
function team({ entries, places }: Rulebook): Diagnosis[] {
  const { disk } = machineFacts(places.project);
  const isShared = ({ rule, source }: RuleEntry): boolean => rule.scope === 'project' && disk.isCommitted(source.file);
  const { enabledPlugins: enabled } = asObject(readJson(join(places.project, '.claude', 'settings.json')));
  if (asObject(enabled)[OWN_ID] === true || !entries.some(isShared)) return [];
  const message = 'Rules are committed here, but .claude/settings.json does not bring hookify to teammates.';
  return [note(message, 'Run: hookify init')];
}

function versions(hookify: string | undefined): Diagnosis {
  const { stdout } = spawnSync('claude --version', { shell: true, encoding: 'utf8', timeout: 10_000 });
  const host = /^\d+\.\d+\.\d+/.exec(stdout ?? '')?.[0] ?? 'not on the PATH';
  const message = `hookify ${hookify}, Node ${process.versions.node}, Claude Code ${host}`;
  return Number.parseInt(process.versions.node, 10) >= 20
    ? ok(message)
    : problem(message, 'hookify needs Node 20 or later.');
}

function heartbeat(): Diagnosis {
  const [time, session] = [lastHeartbeat(CLAUDE), process.env.CLAUDE_CODE_SESSION_ID];
  if (session && hasRunIn(session)) return ok('The hook has run in this session.');
  if (session)
    return problem(
      'The hook has not run in this session, or cannot write to its state.',
      'Check /plugin, and that "node" is on the PATH. Then start a new session.',
    );
  return time
    ? ok(`The hook last ran at ${shownTime(time)}.`)
    : note('The hook has never run.', 'Check /plugin in Claude Code, and that "node" is on its PATH.');
}

/** Codex skips hooks that it does not trust, without a word. */
function codex(): Diagnosis[] {
  const [installed, ran] = [installedInCodex(), lastHeartbeat(CODEX)];
  if (!installed) return [];
  if (ran && ran > installed) return [ok(`In Codex, the hook last ran at ${shownTime(ran)}.`)];
  const message = `In Codex, the hook has not run since hookify was installed or updated at ${shownTime(installed)}. Each update ends Codex's trust in it.`;
  return [problem(message, 'Start codex, trust the hooks under "Hooks need review", and send a prompt.')];
}

function fastPath(): Diagnosis {
  const { CLAUDE_PID: host, HOOKIFY_NO_SERVER } = process.env;
  const unused = (why: string): Diagnosis => ok(`The fast path is not in use: ${why}.`);
  const servers = listServers().filter((each) => (host ? each.host === host : isAlive(Number(each.host))));
  const served = servers.filter(({ isListening }) => isListening);
  const fault = servers.find((each) => each.fault)?.fault;
  if (fault)
    return note(
      `The fast path is not in use, because its self-test failed: ${fault}.`,
      'Every rule still holds, and each tool call is slower. The next session tries again.',
    );
  if (served.length > 0)
    return ok(`The fast path is in use in ${host ? 'this session' : plural(served.length, 'session')}.`);
  if (process.platform === 'win32') return unused('Windows has none');
  return unused(
    HOOKIFY_NO_SERVER === '1' ? 'HOOKIFY_NO_SERVER=1 switches it off' : "it starts with a session's first tool call",
  );
}

function* git({ places }: Rulebook): Iterable<Diagnosis> {
  if (!findCheckout(places.project) || canRunGit(places.project)) return;
  const message = 'git cannot be run here. So every file counts as tracked, and what a script writes may go unseen.';
  yield problem(message, 'See what "git status" says. On a Mac, install git with: xcode-select --install');
}

/** Claude Code keeps its token from hooks and from Claude's shell, so there only the log shows the cause. */
function judge({ rules, places }: Rulebook): Diagnosis[] {
  if (!rules.some((rule) => rule.judge)) return [];
  const last = projectLog(places.main).findLast(({ action }) => action === JUDGED);
  if (last?.text === NOT_LOGGED_IN)
    return [problem('The judge was not logged in when it was last asked.', LOGIN_ADVICE)];
  const lacksToken = process.env.CLAUDE_CODE_OAUTH_TOKEN && !process.env.HOOKIFY_JUDGE_TOKEN;
  return lacksToken ? [note("The judge cannot use this shell's login.", LOGIN_ADVICE)] : [];
}

function* switches({ places }: Rulebook): Iterable<Diagnosis> {
  const settings = allSettings(places);
  const plugins = enabledPlugins(settings);
  const switched = switchedOff('plugin', settings);
  const installed = installedPlugins([places.project, places.main]).filter(({ name }) => name === 'hookify');
  const ours = new Set([...installed.map(({ id }) => id), ...(plugins[OWN_ID] === false ? [OWN_ID] : [])]);
  const unloaded = [...ours].filter((id) => !ORIGINALS.includes(id)).map((id) => whyPluginIsOff(id, settings));
  const off = unloaded.every(Boolean) ? unloaded[0] : undefined;
  const isOff = [process.env, ...settings.map(({ data }) => asObject(data.env))].some(
    (env) => env.HOOKIFY_DISABLE === '1',
  );
  for (const id of ORIGINALS.filter((each) => plugins[each])) {
    const message = `The original plugin (${id}) is still enabled, so rules fire twice.`;
    yield problem(message, `Run: claude plugin uninstall ${id}`);
  }
  if (off) yield problem(`The plugin is off: ${off.cause}`, off.fix);
  if (switched) yield problem(`No hook of hookify's runs: ${switched}`, 'Remove it, or ask whoever manages that file.');
  if (isOff) yield problem('HOOKIFY_DISABLE=1 switches hookify off.', 'Unset it.');
}

function* storage(): Iterable<Diagnosis> {
  const probe = statePath(`probe-${process.pid}`);
  // Claude Code's sandbox keeps a command from writing there, but not a hook.
  const session = process.env.CLAUDE_CODE_SESSION_ID;
  const isWritable = appendLine(probe, '') || (session !== undefined && hasRunIn(session));
  attempt(() => rmSync(probe));
  if (!isWritable) {
    const message = `${shownPath(statePath())} cannot be written, so hooks are slow and nothing is counted or logged.`;
    yield problem(message, 'Fix its permissions, or remove it.');
  }
  if (!isTrustFileReadable()) {
    const message = `${shownPath(trustFile())} is damaged or from a newer hookify, so nothing is trusted.`;
    yield problem(message, 'Remove it, and run: hookify trust');
  }
}

function* project(book: Rulebook): Iterable<Diagnosis> {
  yield ok(`${plural(book.rules.length, 'rule')} in force in ${book.places.project}`);
  const paused = book.entries.flatMap(({ rule, status }) => (status === 'paused' ? rule.name : []));
  if (paused.length > 0) yield note(`These rules are paused: ${paused.join(', ')}.`, 'To undo that: /hookify:resume');

  const findings = lintProject(book);
  const errors = findings.filter(isError);
  const files = [...new Set((errors.length > 0 ? errors : findings).map(({ file }) => shownPath(file)))].slice(0, 5);
  const summary = `Lint finds ${plural(errors.length, 'error')} and ${plural(findings.length - errors.length, 'warning')}: ${files.join(', ')}`;
  if (findings.length === 0) yield ok('Lint finds nothing.');
  else yield (errors.length > 0 ? problem : note)(summary, 'See: hookify lint');

  const waiting = book.trust.filter(({ trusted }) => !trusted).length;
  if (waiting > 0) yield note(`Skipped until you trust them: ${plural(waiting, 'item')}.`, 'See: hookify trust');
  const teardown = projectLog(book.places.main).findLast(({ action }) => action === 'failed');
  const fix = 'Run the script by hand to see all its output.';
  if (teardown) yield note(`Teardown failed at ${shownTime(teardown.time)}: ${teardown.text}`, fix);
}
