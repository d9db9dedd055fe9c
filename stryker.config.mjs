// Mutation testing of the code that decides and trusts. docs/architecture.md says how to run it.
export default {
  testRunner: 'vitest',
  plugins: ['@stryker-mutator/vitest-runner'],
  vitest: { configFile: 'test/support/vitest.mutation.mjs', related: false },
  mutate: [
    'src/engine/**/*.ts',
    'src/rules/{apply-overrides,consent,entries,merge-configs,untrusted}.ts',
    'src/store/trust.ts',
    'src/run/admit-scripts.ts',
  ],
  // Stryker would read tsconfig.json through an API that TypeScript 7 lacks.
  tsconfigFile: 'none',
  disableTypeChecks: false,
  // These are tables and constants, which would need a new process for each mutant.
  ignoreStatic: true,
  reporters: ['progress-append-only', 'json', 'clear-text'],
  clearTextReporter: { reportTests: false, reportMutants: false },
};
