// What a warm hook usually does without. The bundler makes each of these a file of its own, loaded at the first call.
export const lazy = {
  /** zod, yaml and picomatch: when a file has changed. */
  compile: (): typeof import('./rules/read/compile.ts') => require('./rules/read/compile.ts'),
  /** unbash: when a rule could match a shell line. */
  shell: (): typeof import('./engine/shell/parse.ts') => require('./engine/shell/parse.ts'),
  gates: (): typeof import('./rules/gates.ts') => require('./rules/gates.ts'),
  history: (): typeof import('./app/history.ts') => require('./app/history.ts'),
  checks: (): typeof import('./run/checks.ts') => require('./run/checks.ts'),
  lifecycle: (): typeof import('./run/lifecycle.ts') => require('./run/lifecycle.ts'),
  /** When Claude has saved one of hookify's own files. */
  review: (): typeof import('./app/review.ts') => require('./app/review.ts'),
};
