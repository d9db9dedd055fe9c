import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** The folders of test/ that run src/ in the test's own process. All others run the built plugin as a process. */
const IN_PROCESS = 'test/{engine,hosts,lint,packs,rules,settings,syntax,util,world}/**/*.test.mjs';
/** These need programs that are installed on demand, and have npm scripts of their own. */
export const OUTSIDE = 'test/{agents,windows}/**/*.test.mjs';
const DIST = fileURLToPath(new URL('dist', import.meta.url));

/** Does for src/ what the bundler does: what the hook requires on demand is imported, and the build's constants are set. */
const asBundled = {
  name: 'as-bundled',
  transform(code, id) {
    if (!/\/src\/.*\.ts$/.test(id)) return undefined;
    const imports = [];
    const imported = (_, module) =>
      `required${imports.push(`import * as required${imports.length + 1} from ${module};`)}`;
    const body = code
      .replace(/\brequire\((["'][^"']+\.ts["'])\)/g, imported)
      .replace(/\b__dirname\b/g, JSON.stringify(DIST))
      .replace(/\bBUILD_ID\b|(?<=\.version\()VERSION/g, '"source"');
    return { code: imports.join('') + body, map: null };
  },
};

export const inProcess = {
  plugins: [asBundled],
  test: {
    name: 'in-process',
    include: [IN_PROCESS],
    provide: { inProcess: true },
    isolate: false,
    testTimeout: 30_000,
  },
};

export const built = {
  plugins: [asBundled],
  test: {
    name: 'built',
    include: ['test/**/*.test.mjs'],
    exclude: [IN_PROCESS, OUTSIDE],
    globalSetup: 'test/support/bundle-first.mjs',
    testTimeout: 120_000,
  },
};

export default defineConfig({ test: { projects: [inProcess, built], maxWorkers: '100%' } });
