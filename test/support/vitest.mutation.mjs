// Stryker runs the in-process tests alone: the built plugin holds none of its mutants.
export { inProcess as default } from '../../vitest.config.mjs';
