import { expect, test } from 'vitest';
import { hookify, sandbox } from '../support/harness.mjs';
import { conditions, json, raw, rule } from '../support/say.mjs';

const findingsOf = async (keys) => {
  const box = sandbox({ 'src/a': '', ...rule(keys) });
  return json(await hookify(box, ['lint', '--json'])).map(({ message, fix }) => `${message} ${fix}`);
};

test.each([
  ['event: file\npaths: $CLAUDE_PROJECT_DIR/locked/**', '$CLAUDE_PROJECT_DIR is not filled in'],
  ['event: file\npaths: "{{cwd}}/a"', '{{cwd}} is not filled in'],
  ['event: bash\npattern: rm -rf $HOME', '$HOME is not filled in'],
  ['event: bash\npattern: deploy {{env.STAGE}}', '{{env.STAGE}} is not filled in'],
  ['event: bash\ncommand: rm $CLAUDE_PROJECT_DIR/a', 'is not filled in'],
  [`event: file\n${conditions(['file_path', 'starts_with', '${ROOT}/a'])}`, '${ROOT} is not filled in'],
  ['event: bash\ncommand: make 2>&1', 'cannot match "2>&1"'],
  ['event: file\npaths: /src/**', 'Write ./src/**'],
  [`event: stop\n${conditions(['turn.edits', 'glob_match', '/src/*.ts'])}`, 'Write ./src/*.ts'],
  ['event: file\npaths: src', 'Write src/**'],
  ['event: bash\ncommand: git stash !list', '"!list" has no effect'],
  [`event: file\n${conditions(['agent_type', 'not_equals', 'coder'])}`, 'put equals under "unless"'],
  ['event: tool\ntool_matcher: Bash(git push *)', 'permission rule'],
  ['event: bash\naction: allow\ncommand: ls\nrun: true', 'approves the call if "run" exits with an error'],
  ['event: bash\naction: rewrite\npattern: a\nreplace: b\ncommands: ls', 'rewrite more than was meant'],
])('lint explains the keys %j: %s', async (keys, words) =>
  expect(await findingsOf(keys)).toContainEqual(expect.stringContaining(words)),
);

test.each([
  'event: file\npaths: [$HOME/a, routes/$id.tsx, /etc/**, "{{cookiecutter.name}}/**"]',
  raw`event: bash${'\n'}pattern: \$HOME|[$a]|a$|{{.*}}`,
  'event: bash\ncommand: [rm $HOME/a $TARGET, git stash * !list, git !x push, rm -r ... .git !/tmp/*]\npaths: src',
  'event: bash\naction: allow\ncommand: git stash !drop',
  `event: subagent-stop\n${conditions(['agent_type', 'not_equals', 'coder'])}`,
  `event: file\n${conditions(['agent_type', 'regex_match', '.'], ['agent_type', 'not_equals', 'coder'])}`,
])('lint finds nothing in the keys %j', async (keys) => expect(await findingsOf(keys)).toEqual([]));
