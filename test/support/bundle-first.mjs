// Builds dist/ before the tests that run it, and again before each rerun in watch mode.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('../../scripts/bundle.mjs', import.meta.url));
const bundle = () => void execFileSync(process.execPath, [SCRIPT], { stdio: 'inherit' });

export default function setup(project) {
  bundle();
  project.onTestsRerun(bundle);
}
