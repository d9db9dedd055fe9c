// Which commands run tests, as command patterns. They are also tried behind runners.

import { isAbsolute, type PathContext } from '../paths.ts';
import { commandMatches } from '../shell/command-matches.ts';
import { mayRun } from '../shell/prefilter.ts';
import { withRunners } from '../shell/runners.ts';
import type { SimpleCommand } from '../shell/shell-line.ts';
import type { Facts } from '../world.ts';

const SCRIPT = 'test|tests|t|test:*|test-*|test_*|*:test|*-test|*-tests|*_test|e2e|unit|spec';
const NOT_TESTS =
  '*watch*|*lint*|*type*|*format*|*fmt*|*build*|*setup*|*clean*|*install*|*prepare*|*:db*|*-db*|*:up|*:down';
const MANAGERS = 'npm|pnpm|yarn|bun|deno|turbo|nx|lerna|composer|hatch|pdm|poe';
const TASK_RUNNERS = 'make|gmake|just|task|mise|rake|invoke';

const RUN_TESTS = [
  'jest|vitest|mocha|ava|tap|jasmine|karma|pytest|py.test|unittest|tox|nox|rspec|phpunit|pest|ctest|bats|prove|gotestsum',
  `${MANAGERS}|${TASK_RUNNERS} ${SCRIPT} !${NOT_TESTS}`,
  `${MANAGERS}|mise run|run-script|task ${SCRIPT} !${NOT_TESTS}`,
  'make|gmake|mvn|mvnw|gradle|gradlew|sbt|turbo|nx ... test|tests|*:test|verify|test*UnitTest',
  'make|gmake|gradle|gradlew ... check',
  'go|cargo|dotnet|swift|mix|zig|dart|flutter|bazel|rails|stack|cabal|playwright|ng|meson|manage.py test|nextest !+*',
  'zig build test',
  'cypress run',
  'node|tsx --test',
  'python*|py *manage.py test',
  'php artisan test',
  'test.sh|tests.sh|run-tests|run-tests.sh|run_tests.sh|runtests.sh',
  'sh|bash|zsh test.sh|*/test.sh|*tests.sh',
];

/** These run tests only if a runner's summary shows it. */
const MAY_RUN_TESTS = [`${MANAGERS}|${TASK_RUNNERS}|mvn|mvnw|gradle|gradlew|*.sh|test|sh|bash|python*|ruby`];

const RUNS_NONE = [
  '* --help|-h|--version|--collect-only|--co|--list|--listTests|--list-tests|-list|--no-run|--dry-run|--fixtures|--showConfig',
  '* -DskipTests*|-Dmaven.test.skip*',
  'make|gmake|just -n',
  'go test -c',
  'gradle|gradlew -x test',
  'vitest list|init|bench',
];

export function mayRunTests(line: string, { testCommands }: Facts): boolean {
  return [RUN_TESTS, MAY_RUN_TESTS, testCommands].some((list) => list.some((pattern) => mayRun(pattern, line)));
}

/** `perhaps`: it is a script or a task, whose name does not say. */
export function runsTests(command: SimpleCommand, where: PathContext): 'yes' | 'perhaps' | undefined {
  const commands = withRunners([command], where.facts);
  const matches = (patterns: string[], tried = commands): boolean =>
    tried.some((each) => patterns.some((pattern) => commandMatches(pattern, each, where)));
  // A runner's own flags, such as `-h` for a host, say nothing about the tests.
  if (matches(RUNS_NONE, commands.slice(-1))) return undefined;
  const isOwnScript = command.program === 'test' && /[/\\]/.test(command.path) && !isAbsolute(command.path);
  if (isOwnScript || matches([...RUN_TESTS, ...where.facts.testCommands])) return 'yes';
  return command.program !== 'test' && matches(MAY_RUN_TESTS) ? 'perhaps' : undefined;
}
