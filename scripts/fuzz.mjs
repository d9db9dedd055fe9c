// Runs the tests' properties on fresh seeds for a long time. Usage: npm run fuzz [-- MINUTES [GROUP]]
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import fc from 'fast-check';

const root = fileURLToPath(new URL('..', import.meta.url));
const outfile = `${root}node_modules/.cache/properties.cjs`;
const resolveDir = `${root}test/support/properties`;
const contents = fs
  .readdirSync(resolveDir)
  .map((name) => `export * from './${name}';`)
  .join('\n');
buildSync({
  stdin: { contents, resolveDir },
  outfile,
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  external: ['fast-check'],
  define: { __dirname: JSON.stringify(`${root}dist`), BUILD_ID: '"fuzz"', VERSION: '"0.0.0"' },
});
const exported = createRequire(import.meta.url)(outfile);
const groups = Object.entries(exported).filter(([name]) =>
  name.endsWith(`${process.argv[3]?.toUpperCase() ?? ''}_PROPERTIES`),
);
const PROPERTIES = Object.assign({}, ...groups.map(([, group]) => group));
fs.rmSync(outfile);

const share = (Number(process.argv[2] ?? 10) * 60_000) / Object.keys(PROPERTIES).length;
for (const [name, property] of Object.entries(PROPERTIES)) {
  let runs = 0;
  let result;
  for (const end = Date.now() + share; Date.now() < end && !result?.failed; runs += result.numRuns) {
    result = await fc.check(property, { numRuns: 200 });
  }
  console.log(`${result.failed ? 'FAIL' : 'ok  '} ${name} (${runs} runs)`);
  if (!result.failed) continue;
  console.log(fc.defaultReportMessage(result), result.errorInstance);
  process.exitCode = 1;
}
exported.removeScratch();
