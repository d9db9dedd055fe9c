// What reads an agent's or a program's text must take any text, promptly.
import { deepStrictEqual, equal, ok } from 'node:assert';
import fc from 'fast-check';
import { lineReads } from '../../../src/engine/changes/line-operations.ts';
import { predictChanges } from '../../../src/engine/changes/predict-changes.ts';
import { findLinks } from '../../../src/engine/find-links.ts';
import { parseShell } from '../../../src/engine/shell/parse-shell.ts';
import { readSummary } from '../../../src/engine/tests/summaries.ts';
import { toEvent } from '../../../src/hosts/claude/payload.ts';
import { patchInput } from '../../../src/hosts/read-patch.ts';
import { machineFacts } from '../../../src/world/machine-facts.ts';
import { imaginaryDisk } from '../../../src/world/real-disk.ts';
import { promptly, soup } from './kit.mjs';

const words = (text) => text.split(' ').map((word) => `${word} `);
const MARKS = [...' \n;|&<>(){}[]"\'`$\\*,=#@~', '&&', '$(', '>>', '..', '/'];
const shellLine = soup(
  [
    ...MARKS,
    '<<E\n',
    '\nE\n',
    ...words('cat echo printf tee sed -i s/a/b/ cp -r mv rm dd of=a git cd xargs find -exec python -c sh a dir'),
  ],
  25,
);
const powerShellLine = soup(
  [
    ...MARKS,
    "@'\n",
    "\n'@",
    '<#',
    '#>',
    ...words(
      'Set-Content Remove-Item -Recurse -Path -Value Out-File cmd /c rd pwsh -c -enc iex if foreach in $env:TEMP C:\\a a',
    ),
  ],
  25,
);
const patch = soup(
  [
    '\n',
    '\n',
    '\n+',
    '\n-',
    '\n ',
    '\n@@',
    'a',
    'old',
    '../',
    ...['Add File', 'Update File', 'Delete File', 'Move to'].map((header) => `\n*** ${header}: `),
  ],
  25,
);
const output = soup(
  [
    '\n',
    '\r',
    '\x1b[32m',
    ...words(
      '0 1 12 Tests: Tests Test Files passed failed passing failing ok FAIL , . = test result: Ran in 1s OK examples failures # pass',
    ),
  ],
  30,
);

function changesOf(tool_name, tool_input, stored = 'old\n') {
  const disk = imaginaryDisk(new Map([['/p/a', stored]]));
  const facts = machineFacts('/p', {
    home: '/h',
    disk,
    parseShell,
    realPath: (path) => path,
    checkout: () => undefined,
  });
  const event = toEvent({ hook_event_name: 'PreToolUse', tool_name, tool_input }, '/p');
  if (event.shell) lineReads(event, facts);
  return predictChanges(event, facts).changes.map((change) => ({ ...change, texts: change.texts() }));
}

const namesWholePaths = (...call) =>
  promptly(() => ok(changesOf(...call).every(({ path }) => /^(?:\/|[A-Za-z]:)/.test(path))));
const quoted = fc.string({ unit: 'grapheme-ascii', minLength: 1 }).filter((text) => !text.startsWith('-'));
const lines = fc.array(fc.constantFrom('', 'a', '+b', '-c', '@@', '*** Add File: x', ' d'), {
  minLength: 1,
  maxLength: 5,
});

export const PARSER_PROPERTIES = {
  'any shell line gives changes to whole paths': fc.property(shellLine, (command) =>
    namesWholePaths('Bash', { command }),
  ),
  'so does any PowerShell line': fc.property(powerShellLine, (command) => namesWholePaths('PowerShell', { command })),
  'so does any patch': fc.property(patch, (text) => namesWholePaths('Patch', patchInput(text))),

  "a quoted text in PowerShell stays one command's word": fc.property(quoted, (text) => {
    const { commands } = parseShell(`Write-Host '${text.replaceAll("'", "''")}'`, 'powershell');
    deepStrictEqual(
      commands.map((command) => command.words),
      [[text]],
    );
  }),

  'a patch that replaces all lines of a file gives its new text': fc.property(lines, lines, (before, after) => {
    const marked = (mark, list) => list.map((line) => `${mark}${line}\n`).join('');
    fc.pre(before.join() !== after.join());
    const text = `*** Begin Patch\n*** Update File: a\n@@\n${marked('-', before)}${marked('+', after)}*** End Patch`;
    deepStrictEqual(
      changesOf('Patch', patchInput(text), marked('', before)).map(({ texts }) => texts.after),
      [marked('', after)],
    );
  }),

  "no output makes up for a runner's line of failure": fc.property(output, output, (before, after) =>
    promptly(() =>
      equal(readSummary(`${before}\n\nTests:       1 failed, 2 passed, 3 total\n${after}`, { hasEnd: true }), 'failed'),
    ),
  ),

  'a link is found again in its own spelling': fc.property(
    soup(
      ['https://', 'a.slack.com/archives/C1/p1', 'x.com', '/a', '/-', '/pull/', '1', 'AB-', ' ', '?thread_ts=1.2'],
      14,
    ),
    (text) =>
      promptly(() => {
        for (const link of findLinks(text)) ok(findLinks(link).includes(link), link);
      }),
  ),
};
