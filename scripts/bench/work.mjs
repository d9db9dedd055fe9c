// Rules on a turn and a commit, in a repository of 50,000 files.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CLI, callOf, HOOK, median, project, put, report, run } from './kit.mjs';

const TESTED = `---
event: file
when: [stop, commit]
paths: src/**/*.ts
adds: export
unless:
  - {field: changes.files, operator: glob_match, pattern: "**/{{file.stem}}.test.ts"}
action: block
---
MSG`;

export function measureWork() {
  const where = project({ 'hookify.r.md': TESTED });
  where.env.PATH = process.env.PATH;
  const save = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(where.cwd, file)), { recursive: true });
    fs.writeFileSync(path.join(where.cwd, file), text);
  };
  for (let i = 0; i < 50_000; i++) save(`src/d${i % 500}/f${i}.ts`, `const a = ${i};\n`);
  const git = 'git -c gc.auto=0 -c user.name=t -c user.email=t@example.com';
  execFileSync('sh', ['-c', `rm -r .git && git init -q && git add -A && ${git} commit -qm a`], where);

  const send = (fields) => run([HOOK], where, JSON.stringify({ session_id: 's', cwd: where.cwd, ...fields }));
  const edit = (file, content) => {
    const call = {
      tool_name: 'Write',
      tool_use_id: file,
      tool_input: { file_path: path.join(where.cwd, file), content },
    };
    send({ hook_event_name: 'PreToolUse', ...call });
    save(file, content);
    send({ hook_event_name: 'PostToolUse', ...call, tool_response: {} });
  };
  const commit = () => run([HOOK], where, callOf(where, 'PreToolUse', 'git add -A && git commit -m x'));
  const rounds = Array.from({ length: 7 }, (_, i) => {
    fs.rmSync(path.join(where.cwd, 'f0.test.ts'), { force: true });
    send({ hook_event_name: 'UserPromptSubmit', prompt: 'go' });
    edit('src/d0/f0.ts', 'export {};\n'.repeat(i + 1));
    const answers = [send({ hook_event_name: 'Stop' }), commit()];
    if (!answers.every(({ stdout }) => stdout.includes('MSG'))) throw new Error('the rule did not fire');
    save('f0.test.ts', '');
    const { ms } = run([CLI, 'check'], where);
    return answers.map((answer) => answer.ms / ms);
  });
  for (const [i, moment] of ['stop', 'commit'].entries())
    report(`A ${moment} among 50,000 files, against check`, median(rounds.map((round) => round[i])), 1);

  const read = put(
    'read.cjs',
    "for (const name of require('node:child_process').execSync('git ls-files', { maxBuffer: 1e9 }).toString().trim().split('\\n')) require('node:fs').readFileSync(name, 'utf8');",
  );
  save('src/d0/f0.ts', '');
  const whole = [1, 2, 3, 4, 5].map(() => run([CLI, 'check', '--all'], where).ms / run([read], where).ms);
  report('check --all on 50,000 files, against reading them', median(whole), 3);

  for (let i = 0; i < 2500; i++) {
    save(`src/d${i % 500}/f${i}.ts`, 'export {};\n');
    save(`test/f${i}.test.ts`, 'x');
  }
  const { ms, stdout } = commit();
  if (stdout.includes('deny')) throw new Error('the commit was refused');
  const outcome = stdout.includes('"ask"') ? 'the user is asked' : 'it passes';
  console.log(
    `A commit of 2,500 files and their tests: ${outcome}, after ${(ms / run([CLI, '--version'], where).ms).toFixed(0)}x a start of the CLI`,
  );
}
