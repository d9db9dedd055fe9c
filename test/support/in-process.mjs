// A sandbox whose hook and command are src/ itself, called in this process. It saves a Node start for every step.
import { Readable } from 'node:stream';
import { runCli } from '../../src/cli/run-cli.ts';
import { handle } from '../../src/hook/handle.ts';
import { Sandbox } from './sandbox.mjs';

export class InProcessSandbox extends Sandbox {
  runHook(command, options) {
    return this.#asProcess(options, async () => {
      const answer = await handle(options.stdin, { '--agent': /--agent (\w+)/.exec(command)?.[1] });
      if (answer) process.stdout.write(JSON.stringify(answer));
    });
  }

  runCli(args, options = {}) {
    return this.#asProcess(options, () => runCli(args));
  }

  /** Lends the work this process's environment, folder and streams. So no two steps may overlap. */
  async #asProcess({ cwd = '.', env, stdin = '' }, work) {
    const result = { stdout: '', stderr: '' };
    const capture = (name) =>
      replace(process[name], 'write', (text) => {
        result[name] += text;
      });
    const restorers = [
      replace(process, 'env', this.environment(env)),
      replace(process, 'cwd', () => this.path(cwd)),
      replace(process, 'stdin', Readable.from([Buffer.from(stdin)], { objectMode: false })),
      capture('stdout'),
      capture('stderr'),
    ];
    try {
      await work();
      return { ...result, exit: process.exitCode ?? 0 };
    } finally {
      process.exitCode = undefined;
      for (const restore of restorers) restore();
    }
  }
}

function replace(object, key, value) {
  const original = Object.getOwnPropertyDescriptor(object, key);
  Object.defineProperty(object, key, { value, configurable: true, writable: true });
  return () => (original ? Object.defineProperty(object, key, original) : delete object[key]);
}
