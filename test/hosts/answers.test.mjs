// Every action on every captured event, checked against what each agent is known to understand.
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ACTIONS } from '../../src/engine/rule.ts';
import { answerTo, capturedOf } from '../support/as-agent.mjs';
import { sandbox } from '../support/harness.mjs';
import { mine } from '../support/say.mjs';

const text = z.string().min(1);
const only = (shape) => z.strictObject(shape).partial();
const own = (event, shape) => z.strictObject({ hookEventName: z.literal(event), ...shape });
const context = { additionalContext: text.optional() };
const blocking = { decision: z.literal('block'), reason: text };
const systemMessage = text;
const telling = (event, more) => only({ systemMessage, hookSpecificOutput: own(event, context), ...more });

const UNDERSTOOD = {
  codex: {
    PreToolUse: only({
      systemMessage,
      hookSpecificOutput: z.union([
        own('PreToolUse', context),
        own('PreToolUse', { ...context, permissionDecision: z.literal('deny'), permissionDecisionReason: text }),
        own('PreToolUse', {
          ...context,
          permissionDecision: z.literal('allow'),
          updatedInput: z.strictObject({ command: text }),
        }),
      ]),
    }),
    PermissionRequest: only({
      systemMessage,
      hookSpecificOutput: own('PermissionRequest', {
        decision: z.strictObject({ behavior: z.literal('deny'), message: text }),
      }),
    }),
    PostToolUse: telling('PostToolUse', blocking),
    UserPromptSubmit: telling('UserPromptSubmit', blocking),
    SessionStart: telling('SessionStart'),
    Stop: only({ systemMessage, ...blocking }),
    SessionEnd: only({}),
  },
  copilot: {
    PreToolUse: only({
      hookSpecificOutput: own('PreToolUse', {
        ...context,
        permissionDecision: z.enum(['allow', 'deny', 'ask']).optional(),
        permissionDecisionReason: text.optional(),
        updatedInput: z.unknown().optional(),
      }),
    }),
    PermissionRequest: only({}),
    PostToolUse: only({
      ...context,
      modifiedResult: z.strictObject({ resultType: z.literal('success'), textResultForLlm: text }),
    }),
    PostToolUseFailure: only(context),
    UserPromptSubmit: only({ ...context, ...blocking }),
    SessionStart: only(context),
    SubagentStart: only(context),
    Stop: only(blocking),
    SubagentStop: only(blocking),
    SessionEnd: only({}),
  },
};
const EVERYWHERE =
  'event: [tool, prompt, stop, subagent-stop, subagent-start, session-start, session-end, permission-request]';

describe.each(Object.keys(UNDERSTOOD))('%s understands', (agent) => {
  test.each(ACTIONS)('every answer of a rule whose action is %s', async (action) => {
    const changes = {
      rewrite: 'event: tool\npattern: hello\nreplace: bye',
      redact: 'event: tool\npattern: hello|nope',
      allow: 'event: [tool, permission-request]\ntool_matcher: "*"',
    };
    const keys = changes[action] ?? `${EVERYWHERE}\nwhen: [before, after, failure]\npattern: .*`;
    const box = sandbox(mine(`${keys}\naction: ${action}`));
    const answers = new Map();
    for (const name of capturedOf(agent)) {
      const exitCode = name.endsWith('failed') ? 2 : 0;
      const answer = await answerTo(box, `${agent}/${name}`, { session_id: name, exitCode });
      expect(
        UNDERSTOOD[agent][name.split('-')[0]].safeParse(answer).error,
        `${name}: ${JSON.stringify(answer)}`,
      ).toBeUndefined();
      answers.set(name, answer);
    }
    const all = JSON.stringify([...answers]);
    if (action === 'allow') expect(all.includes('"allow"')).toBe(agent === 'copilot');
    else expect(all).toContain('[u] MSG');
    const asked = agent === 'codex' ? 'deny' : 'ask';
    const due = { block: 'deny', halt: 'deny', ask: asked }[action];
    for (const [name, answer] of due ? answers : [])
      if (name.startsWith('PreToolUse')) expect(answer.hookSpecificOutput.permissionDecision, name).toBe(due);
  });
});
