// Starts the command from the bundle that also reads rule files for the hook, so that the plugin holds that code once.

import { openLoader } from './store/bytecode.ts';

(openLoader('cli').load('./compile.cjs') as typeof import('./cli/start-cli.ts')).startCli(process.argv.slice(2));
