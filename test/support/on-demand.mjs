// Programs that only the tests outside `npm test` need. Each is installed once, at a pinned version.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { PLUGIN_ROOT } from './claude.mjs';

const CACHE = path.join(PLUGIN_ROOT, 'node_modules/.cache/hookify');

function installed(name, install) {
  const dir = path.join(CACHE, name.replaceAll('/', '+'));
  if (!fs.existsSync(path.join(dir, '.complete'))) {
    fs.mkdirSync(dir, { recursive: true });
    install(dir);
    fs.writeFileSync(path.join(dir, '.complete'), '');
  }
  return dir;
}

/** The `node_modules` that holds it. `--force` lets in a package for another platform. */
export function npmPackage(spec) {
  const flags = ['--force', '--no-package-lock', '--no-audit', '--no-fund', '--ignore-scripts'];
  const dir = installed(spec, (to) => execFileSync('npm', ['install', '--prefix', to, ...flags, spec]));
  return path.join(dir, 'node_modules');
}

export function powerShell() {
  if (!spawnSync('pwsh', ['-Version']).error) return 'pwsh';
  const install = (to) =>
    execFileSync('dotnet', ['tool', 'install', '--tool-path', to, 'PowerShell', '--version', '7.6.10']);
  return path.join(installed('powershell@7.6.10', install), 'pwsh');
}
