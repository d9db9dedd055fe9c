import type { Command } from 'commander';
import { EVENTS, isToolEvent } from '../../hosts/claude/events.ts';
import { samplePayload } from '../../hosts/claude/sample-payload.ts';
import { TOOLS } from '../../hosts/claude/tools.ts';
import { lintMatcher } from '../../lint/lint-hooks.ts';
import { type Run, runProgram, runShell } from '../../run/process.ts';
import { describeEffects } from '../../settings/describe-effects.ts';
import { settingsRoot } from '../../settings/files.ts';
import { exactNames, matcherOf } from '../../settings/hooks.ts';
import type { ListedHook } from '../../settings/inventory.ts';
import { attempt } from '../../util/errors.ts';
import { isObject, type JsonObject, own } from '../../util/json.ts';
import { jsonOption, readJsonInput } from '../kit/input.ts';
import { indented, print, printJson } from '../kit/output.ts';
import { openPlaces } from '../kit/selection.ts';
import { findHook } from './list.ts';

/** Claude Code's own default. */
const DEFAULT_TIMEOUT_SECONDS = 600;

export function testCommand(hooks: Command): void {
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
      const { ok, effects } = describeEffects(event, run);
      const subject = payload[own(EVENTS, event)?.matcher ?? ''];
      const caveats = [
        ...lintMatcher(event, hook.group.matcher ?? '', 1).map(({ message }) => `But ${message}`),
        ...(input && typeof subject === 'string' && !matches(matcherOf(hook), subject)
          ? [`But its matcher does not take "${subject}", so Claude Code would not run it on this.`]
          : []),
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

function payloadFor(hook: ListedHook, project: string): JsonObject {
  const spec = own(EVENTS, hook.event);
  if (!spec)
    throw new Error(
      `Claude Code has no event "${hook.event}", so it never runs this hook. Mend it with: hookify hooks edit ${hook.id} --event EVENT`,
    );
  const matcher = matcherOf(hook);
  const [named = ''] = matcher
    .replace(/\.[*+]/g, 'example')
    .replace(/[^\w|-]/g, '')
    .split('|');
  const tool =
    Object.values(TOOLS)
      .flat()
      .find((name) => matches(matcher, name)) ?? named;
  if (isToolEvent(spec)) return samplePayload({ name: hook.event, spec, tools: 'any' }, { tool_name: tool }, project);
  const fields = spec.matcher && /^[\w|-]+$/.test(matcher) ? { [spec.matcher]: named } : {};
  return samplePayload({ name: hook.event, spec }, fields, project);
}

function matches(matcher: string, subject: string): boolean {
  if (matcher === '' || matcher === '*') return true;
  return exactNames(matcher)?.includes(subject) ?? attempt(() => new RegExp(matcher).test(subject)) === true;
}

function runHook({ handler, settings }: ListedHook, payload: JsonObject, project: string): Promise<Run> {
  const variables: Record<string, string> = {
    CLAUDE_PROJECT_DIR: project,
    ...(settings.plugin && { CLAUDE_PLUGIN_ROOT: settings.plugin.dir }),
  };
  const timeoutMs = (Number(handler.timeout) || DEFAULT_TIMEOUT_SECONDS) * 1000;
  const options = {
    cwd: project,
    env: { ...process.env, ...variables },
    stdin: JSON.stringify(payload),
    timeoutMs: Math.min(timeoutMs, 2 ** 31 - 1),
  };
  if (!Array.isArray(handler.args)) return runShell(String(handler.command), options);
  const fill = (word: unknown): string =>
    String(word).replace(/\$\{(\w+)\}/g, (written, name: string) => variables[name] ?? written);
  return runProgram(fill(handler.command), handler.args.map(fill), options);
}
