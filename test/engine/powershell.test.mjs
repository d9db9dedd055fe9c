import { expect, test } from 'vitest';
import { parseShell } from '../../src/engine/shell/parse-shell.ts';
import { compiled, judge } from '../support/engine.mjs';
import { POWERSHELL_LINES } from '../support/powershell-lines.mjs';
import { BLOCK, raw, text } from '../support/say.mjs';

test('everyday PowerShell lines parse', () => {
  expect(POWERSHELL_LINES.filter((line) => !parseShell(line, 'powershell').parsed)).toEqual([]);
});

test.each([
  ['rm -rf', 'Remove-Item -Recurse -Force a', true],
  ['rm -rf', 'del -rec -fo a', true],
  ['rm -rf', 'Remove-Item -Force a', false],
  ['Remove-Item -Recurse', 'rd -r a', true],
  ['Remove-Item -Recurse', 'Remove-Item -Recurse:$false a', false],
  ['rm -r ... ~/Documents', raw`cmd /c rd /s /q %USERPROFILE%\Documents`, true],
  ['rm -r ... ~/Documents', raw`rm -r $env:USERPROFILE\Documents`, true],
  ['rm ... src/new', raw`rm .\src\new`, true],
  ['npm publish', 'npm.cmd publish', true],
  ['git push', 'pwsh -NoProfile -c "git push"', true],
  ['git push', `powershell -enc ${Buffer.from('git push', 'utf16le').toString('base64')}`, true],
  ['git push', "iex 'git push'", true],
  ['git push', raw`& "C:\Program Files\Git\bin\git.exe" push`, true],
  ['git push', raw`cd "C:\a\"; git push`, true],
  ['git push', 'foreach ($r in git push) { $r }', true],
  ['git push', 'Write-Host "$(git push)"', true],
  ['git push', "Write-Host '$(git push)'", false],
  ['git push', "@'\ngit push\n'@ | Set-Content a", false],
  ['git push', 'Get-Date | select Day # git push', false],
])('in PowerShell, the pattern "%s" on %j matches: %s', async (pattern, line, matches) => {
  const { decision } = await judge([compiled(text(`${BLOCK}command: ${pattern}`))], line, { tool: 'PowerShell' });
  expect(decision).toBe(matches ? 'block' : 'none');
});
