// The real Claude Code's terminal UI, in a tmux server of its own, against the scripted API.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLAUDE, environmentFor, PLUGIN_ROOT, withApi } from './claude.mjs';

export const hasTmux = spawnSync('tmux', ['-V']).status === 0;

/** Calls `use` with `type`, `press` and `until`, which waits for the screen to match and returns it. */
export function inTerminal(box, { plugins = [PLUGIN_ROOT], turns, args = [] }, use) {
  return withApi({ main: [...turns] }, async (api) => {
    const env = { ...environmentFor({ home: box.home, api }), LANG: 'C.UTF-8' };
    const projects = { [box.project]: { hasTrustDialogAccepted: true } };
    const approved = [env.ANTHROPIC_API_KEY.slice(-20)];
    box.put({
      '~/.claude/.claude.json': {
        json: { hasCompletedOnboarding: true, customApiKeyResponses: { approved }, projects },
      },
    });
    const tmux = (...words) =>
      spawnSync('tmux', ['-S', path.join(box.base, 'tmux'), ...words], { env, encoding: 'utf8' }).stdout;
    const until = async (wanted) => {
      for (let waited = 0; ; waited += 200) {
        const screen = tmux('capture-pane', '-p', '-J');
        if (wanted.test(screen)) return screen;
        if (waited > 45_000) throw new Error(`${wanted} never showed on:\n${screen}`);
        await sleep(200);
      }
    };
    const press = async (key) => {
      await sleep(700);
      tmux('send-keys', key);
    };
    const type = (text) => {
      tmux('send-keys', '-l', text);
      return press('Enter');
    };
    tmux(
      'new-session',
      '-d',
      '-x',
      '130',
      '-y',
      '150',
      '-c',
      box.project,
      CLAUDE,
      ...plugins.flatMap((dir) => ['--plugin-dir', dir]),
      '--permission-mode',
      'default',
      ...args,
    );
    try {
      await until(/❯/);
      return await use({ type, press, until });
    } finally {
      // Given time to end, it would start hooks that write to a sandbox which is being removed.
      const pid = Number(tmux('list-panes', '-F', '#{pane_pid}'));
      if (pid > 0) process.kill(-pid, 'SIGKILL');
      tmux('kill-server');
      await sleep(300);
    }
  });
}
