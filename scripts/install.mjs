// Installs the development tools unless they are in place. With pnpm, because a package-lock.json in a plugin
// makes Claude Code install every dev dependency on each user's machine.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

const root = new URL('..', import.meta.url);
const read = (file) => (fs.existsSync(new URL(file, root)) ? fs.readFileSync(new URL(file, root), 'utf8') : undefined);

if (read('node_modules/.pnpm/lock.yaml') !== read('pnpm-lock.yaml')) {
  const command = 'npx --yes pnpm@10 install --frozen-lockfile --prod=false --config.confirmModulesPurge=false';
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status ?? 1;
}
