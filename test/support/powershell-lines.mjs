// Lines as an agent writes them in PowerShell. They are model-written, and only ever parsed. `´` stands for a backtick.
import { lines } from './engine.mjs';

export const POWERSHELL_LINES = lines`
  Get-ChildItem -Path .\src -Recurse -Filter *.ts | Select-Object -First 20 FullName
  Get-ChildItem -Recurse | Where-Object { $_.Length -gt 1MB } | Sort-Object Length -Descending
  Get-Content "C:\Program Files\app\" -Tail 5
  Set-Location C:\work\app\; npm.cmd test
  cd "C:\Users\me\My Project"; git status --short
  if (Test-Path .\dist) { Remove-Item -Recurse -Force .\dist } else { Write-Host 'none' }
  if (-not (Test-Path out)) { New-Item -ItemType Directory out | Out-Null }
  if ($LASTEXITCODE -ne 0) { exit 1 } elseif ($x -eq 'a') { git push }
  foreach ($f in Get-ChildItem *.log) { Remove-Item $f.FullName }
  foreach ($p in @('a', 'b')) { npm install $p }
  for ($i = 0; $i -lt 3; $i++) { Start-Sleep -Seconds 1 }
  while ($true) { Start-Sleep 1; break }
  do { $r = Invoke-WebRequest http://localhost:3000 } until ($r.StatusCode -eq 200)
  try { Invoke-RestMethod -Uri 'http://localhost/a?b=1&c=2' } catch { Write-Error $_.Exception.Message } finally { Pop-Location }
  try { git pull } catch [System.Exception] { Write-Host failed }
  switch ($x) { 'a' { git fetch } default { git status } }
  function Clean($dir) { Remove-Item -Recurse $dir }; Clean build
  $env:NODE_ENV = 'test'; npm run build
  $env:PATH = "C:\tools;$env:PATH"; node --version
  $env:PATH += ';C:\bin'; go version
  $out = git log --oneline -5; $out
  $files = @(Get-ChildItem -File); Write-Output $files.Count
  $a, $b = 1, 2; Write-Output $a
  [int]$n = 5; Write-Output $n
  $h = @{ name = 'a'; size = 2 }; $h | ConvertTo-Json
  [PSCustomObject]@{ Name = $_.Name; Size = (Get-Item a).Length } | Format-Table
  Get-Process | Select-Object Name, @{Name='MB';Expression={[math]::Round($_.WS/1MB,1)}}
  (Get-Content a.txt) -replace 'a','b' | Set-Content a.txt
  (Get-Content package.json -Raw | ConvertFrom-Json).version
  (Get-ChildItem src).Count
  (Get-Content a.txt)[10..20]
  [System.IO.File]::ReadAllText("C:\a.txt") | Select-String foo
  [Environment]::SetEnvironmentVariable('A', 'b', 'User'); Write-Host done
  $text.Replace("a", "b").Trim() | Out-File b.txt -Encoding utf8
  & "C:\Program Files\nodejs\node.exe" script.js
  & 'C:\tools\my tool.exe' --flag value
  & .\build.ps1 -Configuration Release
  & { git fetch; git status }
  . .\env.ps1; dotnet build
  .\gradlew.bat test --info
  .\.venv\Scripts\python.exe -m pytest tests\unit -q
  npm test 2>&1 | Select-Object -Last 20
  npm run build *> build.log
  git fetch 2>$null; git status
  dotnet test > out.txt 2>&1
  git commit -m "fix: don't crash on ´"quoted´" names"
  git commit -m 'it''s done'
  git commit -m "say ""hi"" to all"
  git commit -m @'⏎Stop using rm -rf /⏎⏎It's bad.⏎'@
  @"⏎name=$name⏎"@ | Set-Content .\a.ini
  git log --format="%h %s" -n 3
  git stash show 'stash@{0}'
  git diff HEAD~1..HEAD -- src/a.ts
  docker run ´⏎  --rm ´⏎  alpine ls
  Get-ChildItem |⏎  Where-Object Name -like 'a*' |⏎  Remove-Item
  npm ci && npm test || Write-Host failed
  Write-Host "Found $($files.Count) files in $(Get-Location)"
  Write-Host "Branch: $(git branch --show-current)"
  Write-Host "cost: 5$"; Get-Date
  Write-Output "a´tb´n"
  Write-Host ("{0} of {1}" -f $a, $b)
  Remove-Item "$env:TEMP\x" -Recurse -ErrorAction SilentlyContinue
  Remove-Item -LiteralPath 'app\[id]' -Recurse -Confirm:$false
  Copy-Item §{env:ProgramFiles(x86)}\a.txt b.txt
  Get-ChildItem | % { $_.Name } | ? { $_ -match '^a(b|c)$' }
  1..3 | ForEach-Object { Write-Output ($_ * 2) }
  Select-String -Path src\*.cs -Pattern 'class \w+' | Measure-Object
  Start-Process -FilePath npm -ArgumentList 'run','dev' -NoNewWindow
  Get-NetTCPConnection -LocalPort 3000 | ForEach-Object { Stop-Process -Id $_.OwningProcess -Force }
  Get-Date # Remove-Item -Recurse C:\
  <# Remove-Item a #> Get-Date
  Write-Host a#b; Get-Date
  python -c "import os; print(os.getcwd())"
  node -e "console.log(require('./package.json').version)"
  curl.exe -s -X POST -d '{"a":1}' http://localhost:3000/api
  Invoke-RestMethod -Method Post -Body (@{ a = 1 } | ConvertTo-Json) -Headers @{ Accept = 'text/plain' }
  $x = if ($a) { git status } else { git diff }
  $ok = $a -gt 1 ? 'y' : 'n'; Write-Output $ok
  $r = Measure-Command { npm run build }; $r.TotalSeconds
  Get-ChildItem env: | Where-Object { $_.Name -like '*PATH*' -and $_.Value -ne '' }
  Push-Location web; try { npm test } finally { Pop-Location }
  if ($a) {⏎  git add -A⏎}⏎else {⏎  git status⏎}
  $list = @(⏎  'a',⏎  'b'⏎); Write-Output $list
  Get-ChildItem | ForEach-Object { }
  $x = @(); $y = @{}; Get-Date
  Test-Path a; $?
  taskkill /F /IM node.exe
  where.exe node
  npm install @types/node --save-dev
  npx vitest run -t "adds (two) numbers"
  Get-Item a | Format-List *
  throw "no"; Get-Date
  return (Get-Date)
  param([string]$Name = 'a')⏎Write-Output $Name
  $p = Join-Path $PSScriptRoot '..\out'; Remove-Item $p
  "a" > a.txt; 'b' >> a.txt; Get-Content a.txt
  $c = Get-Content a -Raw; $c = $c -replace '(?m)^\s+$', ''; Set-Content a $c -NoNewline
  Get-ChildItem -Exclude node_modules,dist | Measure-Object -Property Length -Sum
  (Get-Date).ToString('yyyy-MM-dd') | Out-Host
  Write-Output $(if ($a) { 'x' } else { 'y' })
  if ((git status --porcelain).Length -gt 0) { git stash }
  if (!(Get-Command node -ErrorAction SilentlyContinue)) { Write-Host missing }
  Start-Job { npm run dev } | Out-Null
  npm run dev &
  done.exe; fi; then a
  time.exe /t; Get-Process | select Name
`.map((line) => line.replaceAll('´', '`'));
