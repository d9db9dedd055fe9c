import { cases } from '../support/harness.mjs';
import { BLOCK, blocks, FOO, it, rule, warns, when } from '../support/say.mjs';

cases([
  it(
    'placeholders are filled once, and unknown ones stay',
    rule(`${BLOCK}pattern: foo\\S*`, 'MSG <{{match}}> in {{tool_name}}, {{nope}}'),
    blocks({ bash: 'x foo{{cwd}}', model: '<foo{{cwd}}> in Bash, {{nope}}' }),
  ),
  it(
    '{{match}} does not read a variable out',
    rule(`event: prompt\nconditions:\n${when('env.TOKEN', 'regex_match', '.+')}`, 'MSG {{match}}'),
    warns({ prompt: 'a', env: { TOKEN: 'hunter2' }, notModel: 'hunter2' }),
  ),
  it(
    'a message keeps its --- lines, braces and emoji',
    rule(FOO, 'MSG\n\n---\n\nstyle={{ a }} ⚠️ 한글'),
    blocks({ bash: 'foo', model: 'style={{ a }} ⚠️ 한글' }),
  ),
]);
