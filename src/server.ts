// Starts the server from the hook's own bundle, so that the plugin holds that code once.

import { openLoader } from './store/bytecode.ts';

(openLoader('server').load('./main.cjs') as typeof import('./server/start-server.ts')).startServer();
