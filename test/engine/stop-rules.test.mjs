import { cases } from '../support/harness.mjs';
import { it, passes, resumes, rule, when } from '../support/say.mjs';

cases([
  it(
    'a stop checklist sends Claude back once a turn',
    rule('event: stop\naction: block\npattern: .*'),
    { prompt: 'a' },
    resumes({ stop: 'Done.' }),
    { bash: 'ls' },
    { stop: 'Done.' },
    { prompt: 'b' },
    resumes({ stop: 'Done.' }),
  ),
  it('a stop warning lets the turn end', rule('event: stop\npattern: .*'), { stop: 'Done.', user: 'MSG' }),
  it(
    "a stop pattern reads Claude's reply",
    rule('event: stop\naction: block\npattern: should work'),
    passes({ stop: 'Tested.' }),
    resumes({ stop: 'It should work now.' }),
  ),
  it(
    'a stop rule on the transcript holds until tests have been run',
    rule(
      `event: stop\naction: block\nconditions:\n${when('transcript', 'not_contains', 'npm test|pytest')}`,
      'MSG: run npm test',
    ),
    { prompt: 'fix it' },
    passes({ read: 'a' }),
    resumes({ stop: 'Done.' }, { stop: 'Done.' }),
    { bash: 'pytest -q' },
    passes({ stop: 'Done.' }),
  ),
  it(
    'a stop rule gives up after three blocks, and says so',
    rule(
      `name: needs-tests\nevent: stop\naction: block\nconditions:\n${when('transcript', 'not_contains', 'cargo test')}`,
    ),
    { prompt: 'a' },
    resumes({ stop: '1' }),
    { bash: 'ls' },
    resumes({ stop: '2' }, { stop: '3' }),
    { stop: '4', user: 'needs-tests' },
  ),
  it(
    'a stop is not blocked while a subagent runs',
    rule('event: stop\naction: block'),
    { stop: 'Waiting.', fields: { background_tasks: [{ id: 'a', type: 'subagent', status: 'running' }] } },
    resumes({ stop: 'Done.' }),
  ),
  it(
    'max_blocks says how often a stop rule may send Claude back',
    rule('event: stop\naction: block\nmax_blocks: 2'),
    { prompt: 'a' },
    resumes({ stop: '1' }, { stop: '2' }),
    { stop: '3' },
  ),
  it(
    "a stop rule can read Claude's reply as reason",
    rule(`event: stop\nconditions:\n${when('reason', 'regex_match', '.*')}`),
    {
      stop: 'Done.',
      user: 'MSG',
    },
  ),
  it(
    "a task's notice does not start a turn",
    rule('event: stop\naction: block'),
    { prompt: 'a' },
    resumes({ stop: '1' }),
    { stop: '2' },
    { prompt: '<task-notification>x' },
    { stop: '3', notModel: 'MSG' },
  ),
  it(
    'a background shell does not hold up a stop rule',
    rule('event: stop\naction: block'),
    resumes({ stop: '1', fields: { background_tasks: [{ type: 'shell', status: 'running' }] } }),
  ),
]);
