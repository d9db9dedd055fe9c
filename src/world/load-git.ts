import { untimed } from './budget.ts';

/** `node:child_process` loads only when git's own files do not say. */
export const loadGit = untimed((): typeof import('../util/ask-git.ts') => require('../util/ask-git.ts'));
