// A sandbox whose hooks ask a server, and that knows which of them started Node.
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { PLUGIN_ROOT } from './claude.mjs';
import { perform } from './play.mjs';
import { HOOK_SHELL, Sandbox } from './sandbox.mjs';

export const eventually = (check) => vi.waitUntil(check, { timeout: 30_000, interval: 50 });

/** A process that has ended, but that nobody has waited for, does not count. */
export function isRunning(pid) {
  try {
    return (
      process.kill(pid, 0) && !(fs.existsSync('/proc') && /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}

export class ServedSandbox extends Sandbox {
  constructor(files, { shell = [HOOK_SHELL], pluginRoot = PLUGIN_ROOT } = {}) {
    super(pluginRoot);
    this.shell = shell;
    // Like some version managers, it stays as Node's parent.
    const script = `case $1 in *hook.cjs) echo >> "$HOME/started";; esac\n'${process.execPath}' "$@"; exit`;
    this.put({ ...files, '~/bin/node': { script } });
    onTestFinished(() => this.dispose());
  }

  runHook(command, options) {
    return this.exec(this.shell[0], [...this.shell.slice(1), '-c', command], options);
  }

  get hooksStarted() {
    return this.read('~/started')?.length ?? 0;
  }

  get folder() {
    const servers = this.path('~/.claude/hookify-state/servers');
    return path.join(servers, (fs.existsSync(servers) && fs.readdirSync(servers)[0]) || 'none');
  }

  get server() {
    return Number(this.read(path.join(this.folder, 'pid')));
  }

  /** Whether the server spares the hook this step. On a busy machine it may give up, so it gets several tries. */
  async spares(step = { bash: 'ls', beforeOnly: true }, tries = 100) {
    for (let i = 0; i < tries; i++) {
      const before = this.hooksStarted;
      await perform(this, step);
      if (this.hooksStarted === before) return true;
    }
    return false;
  }
}
