import { describe, expect, test } from 'vitest';
import { lines } from '../../support/engine.mjs';
import { cases, hookify, sandbox } from '../../support/harness.mjs';
import { perform } from '../../support/play.mjs';
import {
  allows,
  asks,
  blocks,
  call,
  commitAll,
  conditions,
  FILE_BLOCK,
  it,
  mine,
  passes,
  quiet,
  raw,
  rule,
  unapproved,
  write,
} from '../../support/say.mjs';

const LOCKED = `${FILE_BLOCK}paths: locked/**`;
const FILES = { ...rule(LOCKED), 'locked/a.txt': 'a\n', b: 'b\n', 'tree/locked/c': 'c\n' };
const each = (list) => list.map((bash) => ({ bash, beforeOnly: true }));
const pwsh = (list) => list.map((command) => call('PowerShell', { command }));

cases([
  it(
    'a line that spells a write is one',
    FILES,
    commitAll,
    blocks(
      ...each(lines`
    sed -i s/a/b/ locked/a.txt
    sed -i '' -e s/a/b/ locked/a.txt
    sed -Ei.bak s/a/b/ b locked/a.txt
    sed --in-place -e s/a/b/ lock*/*.txt
    cd locked && perl -0777 -pi -e s/a/b/ a.txt
    gawk -i inplace 1 locked/a.txt
    yq -i .a=1 locked/a.txt
    cat > locked/new.txt <<'E'⏎x⏎E
    echo x >> locked/a.txt
    : > locked/a.txt
    make &> locked/log
    { echo a; echo b; } >| locked/a.txt
    echo x | sudo tee -a b locked/a.txt >/dev/null
    bash -c 'echo x > locked/a.txt'
    D=locked; echo x > "$D/a.txt"
    env -C locked touch new
    touch {open,locked}/new
    cp b locked
    cp -t locked b
    cp -r tree/. .
    cp -r tree/locked .
    install -m 644 b locked/b
    mv b locked/
    mv locked/a.txt c
    mv locked elsewhere
    ln -sf ../b locked/a.txt
    dd if=b of=locked/a.txt
    truncate -s 0 locked/a.txt
    rm -r locked
    rm -f locked/*
    git rm -q 'locked/*.txt'
    git -C locked mv a.txt ../c
    pushd /opt && popd && rm locked/a.txt
  `),
    ),
  ),
  it(
    'a line that reads, mentions or only pretends is none',
    { ...FILES, 'locked/untracked': null },
    commitAll,
    { put: { 'locked/untracked': 'x' } },
    quiet(
      ...each(lines`
    cat locked/a.txt > out
    cp locked/a.txt c
    cp -n b locked/a.txt
    ln -s locked/a.txt link
    sed -n 1p locked/a.txt
    sed s/a/b/ locked/a.txt
    sed -i s,locked/a.txt,x, b
    wc -l < locked/a.txt > out
    echo "x > locked/a.txt"
    cat <<'E'⏎rm locked/a.txt⏎E
    grep a locked/a.txt 2>/dev/null
    touch -r locked/a.txt b
    rm locked/untracked
    touch locked/tmp && rm locked/tmp
    git rm --cached locked/a.txt
    git mv -n locked/a.txt c
    git checkout -- locked
    prettier --write locked
    npm install --prefix locked
    mkdir -p locked/sub
    (cd locked && ls); echo x > a.txt
    cd /opt && echo x > locked/a.txt
  `),
    ),
  ),
  it(
    "PowerShell's cmdlets spell writes too",
    FILES,
    commitAll,
    blocks(
      ...pwsh(lines`
    Set-Content locked\a.txt x
    Set-Content -Value x -Path .\locked\a.txt -Encoding utf8
    'x' | Out-File -FilePath locked\a.txt -Append
    (Get-Content b) -replace 'a','b' | Set-Content locked\a.txt
    ac locked\a.txt x
    "x" > locked\a.txt
    Copy-Item b -Destination locked
    Remove-Item -Recurse -Force locked
    del b,locked\a.txt
    Rename-Item locked\a.txt c.txt
    New-Item -ItemType File -Path locked -Name new
    Set-Location locked; ni new
  `),
    ),
    quiet(
      ...pwsh(lines`
    Get-Content locked\a.txt | Set-Content b
    Remove-Item locked\a.txt -WhatIf
    New-Item -ItemType Directory locked\sub
    Copy-Item locked\a.txt c
  `),
    ),
  ),
  it(
    'a device or a temp folder is no place for a change, but the home folder is',
    rule(`${FILE_BLOCK}paths: "*"`),
    quiet(
      'echo x > /dev/null',
      'echo x > /tmp/a.js',
      'make 2> "$TMPDIR/log"',
      'f=$(mktemp); echo x > "$f"',
      'echo x | tee /dev/stderr',
    ),
    blocks('echo x >> ~/.bashrc'),
  ),
  it(
    'a heredoc or an echo is the new text',
    rule(`${FILE_BLOCK}paths: "*.js"\npattern: debugger`),
    blocks(
      "cat > a.js <<'E'\ndebugger\nE",
      'echo debugger >> a.js',
      "printf '%s\\n' a debugger | tee a.js",
      'cat <<E > a.js\n$X\ndebugger\nE',
      'echo debugger > /tmp/a && mv /tmp/a a.js',
    ),
    passes(
      "cat > a.md <<'E'\ndebugger\nE",
      "cat > a.js <<'E'\nok\nE",
      'echo debugger > a.js; echo ok > a.js',
      'grep debugger b.js > a.js',
      'echo debugger > probe.js; node probe.js; rm probe.js',
    ),
  ),
  it(
    'a line that is written again is not new',
    { ...rule(`${FILE_BLOCK}pattern: debugger`), 'a.js': 'debugger\r\nold\r\n' },
    passes("cat > a.js <<'E'\ndebugger\nnew\nE", 'echo more >> a.js'),
  ),
  it(
    'what a file must have, it need not have in its new lines',
    {
      ...rule(FILE_BLOCK + conditions(['new_text', 'not_contains', 'Licence'])),
      'a.js': '// Licence\nold\n',
      'b.js': 'b',
    },
    commitAll,
    passes(
      "cat > a.js <<'E'\n// Licence\nnew\nE",
      'cat > c.js <<E\n$HEADER\nE',
      'rm a.js',
      'cp b.js c.js',
      'touch d.js',
    ),
    blocks("cat > a.js <<'E'\nnew\nE"),
  ),
  it(
    'one message names all the files',
    { ...rule(LOCKED), 'locked/a': 'a', 'locked/b': 'b' },
    {
      bash: 'sed -i s/a/b/ locked/a other locked/b',
      is: 'block',
      single: 'MSG',
      model: 'Changes: locked/a, locked/b\n',
    },
    { bash: `touch locked/{${[...'abcdefghijklmnopqrstuvwxyz']}}`, is: 'block', model: 'locked/j and 16 more' },
  ),
  it(
    'a log is no edit for a rule that names no place',
    rule(FILE_BLOCK + conditions(['git.branch', 'equals', 'main'])),
    passes('npm test > out.log'),
    blocks('echo x > out.log'),
  ),
  it('a rule on both the line and its files fires once', rule('event: [bash, file]\npaths: locked/**'), {
    bash: 'echo x > locked/a',
    single: 'MSG',
  }),
  it(
    'a rule on all events sees the files of a line',
    rule(`action: ask\n${conditions(['file_path', 'regex_match', raw`\.env$`])}`),
    asks('echo A=1 > .env'),
  ),
  it(
    'a regex with a bar too many is reported, and does not stop every line',
    rule(FILE_BLOCK + conditions(['file_path', 'regex_match', 'secret|'])),
    { bash: 'make > log', user: 'matches every text' },
    blocks(write('a')),
  ),
  it(
    'tool_matcher still means those tools',
    rule(`${LOCKED}\ntool_matcher: Write|Edit`),
    blocks(write('locked/a')),
    passes('echo x > locked/a'),
  ),
  it(
    'a file rule neither approves nor rewrites a shell line',
    {
      ...mine('event: [file, read]\naction: allow\npaths: docs/**'),
      ...mine('event: file\naction: rewrite\npattern: x\nreplace: y', '', 'w'),
    },
    allows(write('docs/a.md', 'a')),
    unapproved({ bash: 'echo x > docs/a.md', check: ({ input }) => !input }, 'cat docs/a.md'),
  ),
  it(
    'a read rule sees the files that a line reads',
    { ...rule('event: read\naction: block\npaths: private/**'), 'private/a': 'a' },
    blocks(
      ...each(lines`
      cat private/a
      cd private && head -n 3 a
      grep -rn -A 2 x private
      rg -e x -g '*.ts' private/a
      sed -n 1,9p priv*/a
      awk -F, '{print}' private/a
      jq -r .a private/a
      python3 x.py < private/a
      echo "$(tail -1 private/a)"
      source private/a
    `),
      call('PowerShell', { command: raw`gc private\a` }),
    ),
    passes(
      'ls private',
      'grep private/a notes.txt',
      'grep -r x . --exclude-dir private',
      'echo x > private/b',
      'stat private/a',
      'jq -r --arg k v private/a b.json',
      'rg --color never private/a src',
      'rg --files private',
    ),
  ),
]);

describe('explain', () => {
  test('says which files a line changes and reads', async () => {
    const box = sandbox(FILES);
    await perform(box, commitAll);
    const line = `cat b > new && rm locked/a.txt && python3 -c 'open("x", "w")'`;
    expect((await hookify(box, ['explain', line])).stdout).toContain(
      'Changes: new (create)\nChanges: locked/a.txt (delete)\nChanges: files that are known, and judged, once it has run\nReads: b\n',
    );
    expect(JSON.parse((await hookify(box, ['explain', 'touch b', '--json'])).stdout)).toMatchObject({
      changes: [{ file: box.path('b'), change: 'modify' }],
      reads: [],
      looksAfterwards: false,
    });
  });
});
