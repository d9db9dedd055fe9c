// Says in words what Claude Code would do with a hook's answer.
import { EVENTS, type EventSpec } from '../hosts/claude/events.ts';
import type { Run } from '../run/process.ts';
import { asObject, isObject, type JsonObject, own, parseJson } from '../util/json.ts';

const TAKES_PLAIN_TEXT = ['SessionStart', 'UserPromptSubmit', 'UserPromptExpansion'];

export interface HookEffects {
  /** False if Claude Code would treat the hook as having failed. */
  ok: boolean;
  effects: string[];
}

export function describeEffects(event: string, { code, fault, stdout, stderr }: Run): HookEffects {
  const spec: EventSpec = own(EVENTS, event) ?? { can: [], fields: [] };
  const failed = (cause: string): HookEffects => ({
    ok: false,
    effects: [`${cause} Claude Code carries on as if the hook were not there.`],
  });
  if (fault) return failed(fault);
  if (code === 2) return { ok: true, effects: [refusal(event, spec, stderr.trim())] };
  const answer = parseJson(stdout);
  if (isObject(answer)) {
    const flaw = flawOf(event, answer);
    return flaw ? failed(`Its answer is rejected: ${flaw}.`) : { ok: true, effects: effectsOf(event, spec, answer) };
  }
  if (code !== 0) return failed(`It exits with ${code}, and only exit 2 stops anything.`);
  if (/^\s*\{\s*["'\n]/m.test(stdout)) return failed('Its output is not one valid JSON object.');
  const text = stdout.trim();
  if (text && event === 'PreCompact')
    return { ok: true, effects: [`The summariser gets this as an instruction: ${text}`] };
  if (text && TAKES_PLAIN_TEXT.includes(event)) return { ok: true, effects: [`Claude is told: ${text}`] };
  return {
    ok: true,
    effects: [`Claude Code carries on.${text && ` On ${event}, plain output does not reach Claude.`}`],
  };
}

function refusal(event: string, { can, stage }: EventSpec, reason: unknown): string {
  const said = reason ? `: ${String(reason)}` : ' nothing about why.';
  if (!can.includes('block')) return `${event} cannot be stopped, so Claude Code carries on.`;
  if (event.endsWith('Stop')) return `The stop is blocked, and Claude goes on working. Claude is told${said}`;
  if (event.startsWith('UserPrompt')) return `The prompt is blocked. The user alone is told${said}`;
  return `${stage && stage !== 'before' ? 'The tool has run, but its result is flagged as blocked' : 'It is blocked'}. Claude is told${said}`;
}

function flawOf(event: string, answer: JsonObject): string | undefined {
  const specific = asObject(answer.hookSpecificOutput);
  const [nullKey] = Object.entries({ ...answer, ...specific }).find(([, value]) => value === null) ?? [];
  if (nullKey) return `"${nullKey}" is null`;
  if (answer.hookSpecificOutput && event === 'SessionEnd') return 'SessionEnd takes no hookSpecificOutput';
  if (answer.hookSpecificOutput && specific.hookEventName !== event)
    return `hookSpecificOutput.hookEventName must be "${event}"`;
  if (![undefined, 'block', 'approve'].includes(answer.decision as string))
    return `"${String(answer.decision)}" is not a decision; use "block"`;
  if ([undefined, 'allow', 'deny', 'ask', 'defer'].includes(specific.permissionDecision as string)) return undefined;
  return `"${String(specific.permissionDecision)}" is not a permissionDecision; use allow, deny or ask`;
}

function effectsOf(event: string, spec: EventSpec, answer: JsonObject): string[] {
  const {
    permissionDecision,
    permissionDecisionReason: why,
    additionalContext,
    updatedInput,
    updatedToolOutput,
    decision,
  } = asObject(answer.hookSpecificOutput);
  const choice = permissionDecision ?? asObject(decision).behavior;
  const refused = choice === 'deny' || answer.decision === 'block';
  const misplaced = ['permissionDecision', 'additionalContext', 'updatedInput'].filter((key) => key in answer);
  const effects = [
    refused && refusal(event, spec, why ?? asObject(decision).message ?? answer.reason),
    choice === 'ask' && `The user is asked: ${String(why ?? '')}`,
    (choice === 'allow' || answer.decision === 'approve') &&
      'The call is allowed, and the permission prompt is skipped.',
    updatedInput && `The tool's whole input is replaced by ${JSON.stringify(updatedInput)}`,
    updatedToolOutput && "The tool's output is replaced, if the new one has the tool's own shape.",
    additionalContext &&
      (spec.can.includes('context')
        ? `Claude is told${event.endsWith('Stop') ? ', and goes on working' : ''}: ${String(additionalContext)}`
        : `On ${event}, additionalContext reaches nobody.`),
    answer.systemMessage && `The user, and not Claude, is shown: ${String(answer.systemMessage)}`,
    answer.continue === false &&
      (spec.can.includes('halt')
        ? `The turn ends${spec.stage === 'before' && !refused ? ', but only after the tool has run' : ''}.`
        : '"continue": false is not known to have an effect here.'),
    answer.reason && !answer.decision && '"reason" without "decision" goes nowhere.',
    misplaced.length > 0 && `${misplaced.join(' and ')} at the top level is ignored. It belongs in hookSpecificOutput.`,
  ].filter((effect) => typeof effect === 'string' && effect !== '') as string[];
  return effects.length > 0 ? effects : ['Claude Code carries on.'];
}
