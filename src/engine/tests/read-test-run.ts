import { type Event, lineOf } from '../event.ts';
import type { TestRun } from '../history.ts';
import { parsedLine, pipedTo } from '../line-fields.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import type { Facts } from '../world.ts';
import { readSummary } from './summaries.ts';
import { mayRunTests, runsTests } from './test-commands.ts';

const SHOWS_FAILURES = /fail|result|error/i;

/** How the tests of a line that has run came out. Undefined if it ran none, or nothing shows how they did. */
export function readTestRun(event: Event, facts: Facts): TestRun | undefined {
  if (!mayRunTests(lineOf(event), facts)) return undefined;
  const line = parsedLine({ event, facts });
  const kinds = line.commands.map((command) => runsTests(command, { cwd: event.cwd, root: event.cwd, facts }));
  const sure = line.commands.filter((_, i) => kinds[i] === 'yes');
  const at = kinds.lastIndexOf(sure.length > 0 ? 'yes' : 'perhaps');
  const last = line.commands[at];
  if (!last) return undefined;

  const testing = sure.length > 0 ? sure : [last];
  const others = line.commands.filter((command, i) => kinds[i] === 'perhaps' && !testing.includes(command));
  const read = readSummary(event.field('output')?.[0] ?? '', {
    hasEnd: !testing.some((command) => pipedTo(command, line).some(hidesEnd)),
    runsTests: sure.length > 0,
    otherScripts: others.flatMap(({ operands }) => operands.map(({ text }) => text)),
  });
  const summary = read === 'passed' && event.result?.isOutputCut() ? undefined : read;
  const isExitKnown = sure.length > 0 && sure.every((command) => line.succeeded.includes(command));
  if (summary === 'failed') return { passed: false, at };
  if (summary === 'empty') return undefined;
  if (event.result?.succeeded) return isExitKnown || summary === 'passed' ? { passed: true, at } : undefined;

  // The line failed. A later command may be the cause, but only a test summary can show that.
  const decides = line.succeeded.includes(last);
  const isFollowed = line.succeeded.some((command) => line.commands.indexOf(command) > at);
  if (summary === 'passed') return { passed: !decides || isFollowed, at };
  return decides && sure.length > 0 ? { passed: false, at } : undefined;
}

function hidesEnd({ program, words }: SimpleCommand): boolean {
  if (/^(?:[ef]?grep|rg|select-string)$/.test(program))
    return !words.includes('-v') && !SHOWS_FAILURES.test(words.join(' '));
  return ['head', 'sed', 'awk'].includes(program);
}
