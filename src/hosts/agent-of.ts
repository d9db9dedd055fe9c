import type { JsonObject } from '../util/json.ts';
import type { Agent } from './agent.ts';
import { toAnswer } from './claude/to-answer.ts';

const CLAUDE: Agent = { name: 'claude', toPayload: (received) => received, toAnswer };

/** `named` is from the hook's command line. Copilot's variables alone prove nothing, as an agent that it starts inherits them. */
export function agentOf(received: JsonObject, named: string | undefined): Agent {
  if (named === 'codex') return (require('./codex/codex.ts') as typeof import('./codex/codex.ts')).CODEX;
  const isCopilot = received.timestamp !== undefined && process.env.COPILOT_PLUGIN_ROOT;
  return isCopilot ? (require('./copilot/copilot.ts') as typeof import('./copilot/copilot.ts')).COPILOT : CLAUDE;
}
