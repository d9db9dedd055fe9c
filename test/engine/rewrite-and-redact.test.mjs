import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, it, mine, rule, when } from '../support/say.mjs';

const command = (value) => rule(`${BLOCK}command: ${value}`);

cases([
  it(
    'rewrite keeps the rest of the input, and other rules judge the result',
    {
      ...mine(`event: bash\naction: rewrite\npattern: ^npm i (\\S+)\nreplace: pnpm add $1`),
      ...command('pnpm add left-pad'),
    },
    {
      tool: 'Bash',
      input: { command: 'npm i zod', timeout: 5 },
      model: 'pnpm add zod',
      check: ({ input }) => input.command === 'pnpm add zod' && input.timeout === 5,
    },
    blocks('npm i left-pad'),
  ),
  it(
    'rewrite reaches every edit of a MultiEdit',
    mine('event: file\naction: rewrite\npattern: (?P<w>colou)r\nreplace: \\g<w>R'),
    {
      tool: 'MultiEdit',
      input: { file_path: '/colour', edits: [{ old_string: 'colour', new_string: 'colour' }] },
      check: ({ input }) =>
        JSON.stringify(input) === '{"file_path":"/colour","edits":[{"old_string":"colour","new_string":"colouR"}]}',
    },
  ),
  it(
    "no other rule's message undoes a redaction",
    {
      ...rule('event: tool\naction: redact\npattern: sk-\\w+'),
      ...rule(
        `event: tool\nconditions:\n${when('output', 'regex_match', 'sk-\\w+')}`,
        'Saw {{match}} in {{output}}',
        'w',
      ),
    },
    {
      tool: 'mcp__a__b',
      input: {},
      response: [{ type: 'text', text: 'k sk-abc' }],
      model: 'Saw [redacted] in k [redacted]',
      check: ({ output }) => output[0].text === 'k [redacted]',
    },
  ),
]);
