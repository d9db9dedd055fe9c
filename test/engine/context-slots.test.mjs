import { cases } from '../support/harness.mjs';
import { it, passes, quiet, resumes, start, tells, text } from '../support/say.mjs';

const context = (name, body = 'MSG') => ({ [`.claude/context/${name}.md`]: body });

cases([
  it('session-start.md comes again after a compaction', context('session-start'), tells(start(), start('compact'))),
  it(
    "the project's context file beats the user's",
    { ...context('prompt-submit'), '~/.claude/context/prompt-submit.md': 'OTHER' },
    tells({ prompt: 'a', notModel: 'OTHER' }),
  ),
  it(
    "a tool's context file may be named in any letter case",
    context('Edit-pre'),
    tells({ edit: ['a', 'x', 'y'] }),
    passes({ read: 'a' }),
  ),
  it(
    'frontmatter narrows a context file',
    context('read-post', text('paths: db/**\nonce: session')),
    passes({ read: 'a' }),
    tells({ read: 'db/a' }),
    passes({ read: 'db/b' }),
  ),
  it(
    "a command's context files come at its start and at the end of that turn",
    { ...context('code-review-start'), ...context('slash-command/code-review/end', 'END') },
    tells({ prompt: '/team:code-review src' }),
    { stop: 'Done.', is: 'again', model: 'END' },
    { stop: 'Done.' },
    { prompt: 'thanks' },
    quiet({ stop: 'Bye.' }),
  ),
  it(
    "a skill's context file comes when the skill starts",
    context('skill/tdd-start'),
    tells({ tool: 'Skill', input: { skill: 'powers:tdd' } }),
  ),
  it(
    "a subagent's context files come when it starts and stops",
    { ...context('coder-start'), ...context('coder-end', 'END') },
    tells({ event: 'SubagentStart', agent: 'coder' }),
    { stop: 'Done.', agent: 'coder', is: 'again', model: 'END' },
    { stop: 'Done.', agent: 'coder' },
  ),
  it(
    "a subagent's context during a command beats its plain one",
    { '.claude/context/coder-end.md': 'PLAIN', '.claude/context/coder-ship-end.md': 'MSG' },
    { prompt: '/ship' },
    resumes({ stop: '1', agent: 'coder', notModel: 'PLAIN' }),
    { prompt: 'b' },
    { stop: '2', agent: 'coder', is: 'again', model: 'PLAIN' },
  ),
  it('an empty context file says nothing', { '.claude/context/prompt-submit.md': '\n' }, quiet({ prompt: 'a' })),
]);
