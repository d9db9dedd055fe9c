// Replay over git history, on this repository's own commits.
import { spawnSync } from 'node:child_process';
import { PLUGIN_ROOT } from '../../test/support/claude.mjs';
import { base, CLI, median, peakMb, report, run } from './kit.mjs';

const WORDS =
  'debugger console\\.log TODO FIXME eval\\( innerHTML Math\\.random Date\\.now process\\.exit ts-ignore'.split(' ');
const DRAFTS = ['**/src/**/*.ts', '*.{mjs,md}']
  .flatMap((paths, i) =>
    WORDS.map((word, j) => `---\nname: r${i}${j}\nevent: file\npaths: "${paths}"\nadds: ${word}\n---\nx\n`),
  )
  .join('');

/** `HOOKIFY_BENCH_REPO` names another repository to play. */
export function measureCommits() {
  const where = { cwd: process.env.HOOKIFY_BENCH_REPO ?? PLUGIN_ROOT, env: { PATH: process.env.PATH, HOME: base } };
  const replay = (count) => [CLI, 'replay', '--commits', String(count), '-'];
  const ratios = Array.from({ length: 5 }, () => {
    const started = performance.now();
    spawnSync('git', ['log', '-p', '--no-merges', '-200'], { ...where, maxBuffer: 2 ** 30 });
    const logMs = performance.now() - started;
    return run(replay(200), where, DRAFTS).ms / logMs;
  });
  report('Replay of 200 commits with 20 rules, against git log -p', median(ratios), 3);
  const [few, many] = [50, 200].map((count) => peakMb(replay(count), where, DRAFTS));
  report(`Its memory (${many.toFixed(0)} MB), against 50 commits`, many / few, 1.5);
}
