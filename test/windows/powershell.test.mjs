import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { parseShell } from '../../src/engine/shell/parse-shell.ts';
import { powerShell } from '../support/on-demand.mjs';
import { POWERSHELL_LINES } from '../support/powershell-lines.mjs';

const SCRIPT = fileURLToPath(new URL('commands-of.ps1', import.meta.url));
const slashed = (word) => word.replaceAll('\\', '/');
let theirs;

beforeAll(() => {
  const input = JSON.stringify(POWERSHELL_LINES);
  const env = { ...process.env, POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' };
  theirs = JSON.parse(execFileSync(powerShell(), ['-NoProfile', '-File', SCRIPT], { input, env }));
});

test.each(POWERSHELL_LINES)("each command that PowerShell's parser finds is found, with its words: %s", (line) => {
  const { parsed, commands } = theirs[POWERSHELL_LINES.indexOf(line)];
  const ours = parseShell(line, 'powershell');
  expect([parsed, ours.parsed]).toEqual([true, true]);
  const found = ours.commands.map(({ path, words }) => ({ name: slashed(path), words: words.map(slashed) }));
  for (const { name, words } of commands.filter((command) => command.name))
    expect(found).toContainEqual({ name: slashed(name), words: expect.arrayContaining(words.map(slashed)) });
});
