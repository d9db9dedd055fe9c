import { devNull } from 'node:os';
import type { Command } from 'commander';
import { EVENTS, isToolEvent } from '../../hosts/claude/events.ts';
import { samplePayload } from '../../hosts/claude/sample-payload.ts';
import { TOOLS } from '../../hosts/claude/tools.ts';
import { HAS_ENV_FILE, needsBash } from '../../lint/lint-hook-command.ts';
import { lintIf, lintMatcher } from '../../lint/lint-matcher.ts';
import { type Run, runProgram, runShell } from '../../run/process.ts';
import { describeEffects } from '../../settings/describe-effects.ts';
import { allSettings, settingsRoot } from '../../settings/files.ts';
import { matcherOf, matcherTakes } from '../../settings/hooks.ts';
import { callFor, ifHolds } from '../../settings/if-holds.ts';
import { whyIgnored } from '../../settings/invalid-values.ts';
import type { ListedHook } from '../../settings/inventory.ts';
import { asObject, asString, isObject, type JsonObject, own } from '../../util/json.ts';
import { jsonOption, readJsonInput } from '../kit/input.ts';
import { indented, print, printJson } from '../kit/output.ts';
import { openPlaces } from '../kit/selection.ts';
import { findHook } from './list.ts';

/** Claude Code's own default. */
const DEFAULT_TIMEOUT_SECONDS = 600;

export function testHookCommand(hooks: Command): void {
  hooks
    .command('test')
    .description('run a hook on a payload, and say what Claude Code would do with its answer')
    .argument('<id>')
    .option('--input <file>', 'the payload, as JSON; "-" is stdin')
    .addOption(jsonOption())
    .action(async (id: string, { input, json }: { input?: string; json?: boolean }) => {
      const hook = findHook(id);
      const { event, handler } = hook;
      if (handler.type !== 'command')
        throw new Error(`${id} is a ${handler.type} hook, and only command hooks can be run here.`);
      const project = settingsRoot(openPlaces());
      const given = input === undefined ? {} : await readJsonInput(input);
      if (!isObject(given)) throw new Error(`${input} is not a JSON object.`);
      const payload = { ...payloadFor(hook, project), ...given };
      const run = await runHook(hook, payload, project);
      const skipped = whySkipped(hook, payload, input ? project : undefined);
      const { ok, effects } = skipped ? { ok: false, effects: [skipped] } : describeEffects(event, run);
      const caveats = [
        ...lintMatcher(event, hook.group.matcher ?? '', 1).map(({ message }) => `But ${message}`),
        ...lintIf(hook, 1).map(({ message }) => `But ${message}`),
        ...(run.stderr ? needsBash(String(handler.command), 1) : []).map(({ message }) => message),
        ...(handler.async ? ['But it is async, so Claude Code does not wait for it, and it can stop nothing.'] : []),
      ];
      if (!ok) process.exitCode = 1;
      if (json)
        return printJson({
          payload,
          exit: run.code,
          stdout: run.stdout,
          stderr: run.stderr,
          effects: [...effects, ...caveats],
        });
      print([`${event}${payload.tool_name ? ` on ${payload.tool_name}` : ''}: exit ${run.code ?? 'none'}`, 'bold']);
      if (run.output.trim()) print([indented(run.output.trim().slice(-2000)), 'dim']);
      for (const effect of [...effects, ...caveats]) print(effect);
    });
}

/** The matcher and `if` are tried only with a `project`, on a payload that the user has given. */
function whySkipped(hook: ListedHook, payload: JsonObject, project: string | undefined): string | undefined {
  if (hook.ignored) return `Claude Code never runs it, because ${hook.ignored}`;
  const [subject, condition] = [payload[own(EVENTS, hook.event)?.matcher ?? ''], asString(hook.handler.if)];
  if (project && typeof subject === 'string' && !matcherTakes(matcherOf(hook), subject))
    return `Its matcher does not take "${subject}", so Claude Code would not run it on this.`;
  const isLeftOut = project && condition && ifHolds(condition, payload, project) === false;
  return isLeftOut ? `Its "if" is ${condition}, so Claude Code would not run it on this.` : undefined;
}

function payloadFor(hook: ListedHook, project: string): JsonObject {
  const spec = own(EVENTS, hook.event);
  if (!spec)
    throw new Error(
      `Claude Code has no event "${hook.event}", so it never runs this hook. Fix it with: hookify hooks edit ${hook.id} --event EVENT`,
    );
  const matcher = matcherOf(hook);
  const [named = ''] = matcher
    .replace(/(?<=\w)\(.*/, '')
    .replace(/\.[*+]/g, 'example')
    .replace(/[^\w|-]/g, '')
    .split('|');
  const tool =
    Object.values(TOOLS)
      .flat()
      .find((name) => matcherTakes(matcher, name)) ?? named;
  const call = { tool_name: tool, ...callFor(asString(hook.handler.if) ?? '', project) };
  if (isToolEvent(spec)) return samplePayload({ name: hook.event, spec, tools: 'any' }, call, project);
  const fields = spec.matcher && /^[\w|-]+$/.test(matcher) ? { [spec.matcher]: named } : {};
  return samplePayload({ name: hook.event, spec }, fields, project);
}

function runHook({ event, handler, settings }: ListedHook, payload: JsonObject, project: string): Promise<Run> {
  const variables: Record<string, string> = {
    CLAUDE_PROJECT_DIR: project,
    ...(HAS_ENV_FILE.includes(event) && { CLAUDE_ENV_FILE: devNull }),
    ...(settings.plugin && { CLAUDE_PLUGIN_ROOT: settings.plugin.dir }),
  };
  const timeoutMs = (Number(handler.timeout) || DEFAULT_TIMEOUT_SECONDS) * 1000;
  const configured = allSettings(openPlaces())
    .filter((each) => !whyIgnored(each))
    .flatMap(({ data }) => Object.entries(asObject(data.env)).map(([name, value]) => [name, String(value)]));
  const options = {
    cwd: project,
    env: { ...process.env, ...Object.fromEntries(configured), ...variables },
    stdin: JSON.stringify(payload),
    timeoutMs: Math.min(timeoutMs, 2 ** 31 - 1),
  };
  const line = String(handler.command);
  if (!Array.isArray(handler.args)) {
    if (handler.shell === 'powershell')
      return runProgram('pwsh', ['-NoProfile', '-NonInteractive', '-Command', line], options);
    // Outside Windows, Claude Code starts `sh` even for "shell": "bash".
    return process.platform === 'win32' ? runShell(line, options) : runProgram('/bin/sh', ['-c', line], options);
  }
  const fill = (word: unknown): string =>
    String(word).replace(/\$\{(\w+)\}/g, (written, name: string) => variables[name] ?? written);
  return runProgram(fill(handler.command), handler.args.map(fill), options);
}
