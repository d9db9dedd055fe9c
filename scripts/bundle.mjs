// Makes everything that is generated from src/: dist/, schema/, the hooks files, Codex's manifest and the
// tables of docs/rules.md. With --check, only says what is stale.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { GRAMMAR_NOTICE, staleWasm, WASM_FILES, writeWasm } from './wasm-files.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const list = (dir, options) =>
  fs.existsSync(path.join(root, dir)) ? fs.readdirSync(path.join(root, dir), options).sort() : [];
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** What the hook loads on demand, with a `require`, by the bundle that holds it. */
const ON_DEMAND = {
  compile: ['./lint/compile-and-lint.ts', './lint/lint-on-save.ts', './guard/guard-subcommands.ts'],
  data: ['./syntax/read-data.ts'],
};

/** See src/syntax/open-parser.ts. A context's globals are slow to reach, so the usual ones are copied. */
const IN_OWN_CONTEXT = {
  format: 'iife',
  globalName: 'parser',
  platform: 'neutral',
  external: ['module', 'fs/promises'],
  define: { 'import.meta.url': '""' },
  banner: { js: '(({Object,Array,Math,Symbol,DataView,Uint8Array})=>{' },
  footer: { js: 'return parser})(globalThis)' },
};

const packs = list('packs');
const sources = list('src', { recursive: true }).filter((file) => file.endsWith('.ts'));
const buildId = createHash('sha256')
  .update(
    [
      ...sources.map((file) => read(`src/${file}`)).sort(),
      read('pnpm-lock.yaml'),
      read('scripts/bundle.mjs'),
      ...packs,
    ].join('\0'),
  )
  .digest('hex')
  .slice(0, 12);
const bundled = new Set();

async function bundle(modules, { inline = [], ...options } = {}) {
  const leaveOut = ({ path: module, resolveDir, kind }) => {
    const isRequired = (member) => path.join(root, 'src', member) === path.join(resolveDir, module);
    const name = Object.keys(ON_DEMAND).find((each) => ON_DEMAND[each].some(isRequired));
    const isLeftOut = kind === 'require-call' && name && !inline.includes(name);
    return isLeftOut ? { path: `./${name}.cjs`, external: true } : undefined;
  };
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: modules.map((module) => `export * from '${module}';`).join('\n'),
      resolveDir: path.join(root, 'src'),
    },
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    minify: true,
    lineLimit: 500,
    legalComments: 'none',
    write: false,
    metafile: true,
    define: { BUILD_ID: JSON.stringify(buildId), VERSION: JSON.stringify(JSON.parse(read('package.json')).version) },
    plugins: [{ name: 'lazy', setup: (hooks) => hooks.onResolve({ filter: /\.ts$/ }, leaveOut) }],
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) bundled.add(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0]);
  // esbuild leaves regex literals as they are written.
  return outputFiles[0].text.replace(
    /[\x80-\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function licences() {
  const texts = [...bundled].filter(Boolean).map((dir) => {
    const { name, version, license } = JSON.parse(read(`${dir}/package.json`));
    const file = list(dir).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? read(`${dir}/${file}`).replaceAll('\r', '').trim() : ''}\n`;
  });
  const terms = read('LICENSE').replace(/^[\s\S]*?(?=Permission)/, '');
  return [...texts.sort(), `${GRAMMAR_NOTICE}\n${terms}`].join(`\n${'-'.repeat(80)}\n\n`);
}

/** Replaces the tables of keys and of fields, each found by its heading row. */
function withTables(page, { KEY_ROWS, FIELDS }) {
  const code = (text) => `\`${text}\``;
  const keys = KEY_ROWS.map(({ name, about, default: usual = '' }) => [code(name), about, usual]);
  const fields = Object.entries(FIELDS).map(([name, { about, type, formerly }]) => [
    [name, ...(formerly ?? [])].map(code).join(', '),
    typeof type === 'string' || type.includes('true') ? about : `${about}: ${type.map(code).join(', ')}`,
  ]);
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`;
  return page.replace(
    /^(\| (Key|Field) \|.*\n.*\n)(?:\|.*\n)*/gm,
    (_, head, kind) => head + (kind === 'Key' ? keys : fields).map(line).join(''),
  );
}

async function generate() {
  // src/store/bytecode.ts compiles and calls these.
  const asFunction = (code) => `(function(module,require,__dirname){${code}})\n`;
  const files = {
    // An old Node must be able to parse it, to say that it is too old.
    'dist/hook.cjs': await bundle(['./hook.ts'], { target: 'node10' }),
    'dist/main.cjs': asFunction(await bundle(['./hook/handle.ts', './server/start-server.ts'])),
    'dist/compile.cjs': asFunction(await bundle([...ON_DEMAND.compile, './cli/start-cli.ts'], { inline: ['compile'] })),
    'dist/data.cjs': asFunction(await bundle(ON_DEMAND.data)),
    'dist/syntax.cjs': await bundle(['./syntax/parser/index.ts'], IN_OWN_CONTEXT),
    'dist/server.cjs': await bundle(['./server.ts']),
    'dist/teardown.cjs': await bundle(['./teardown.ts']),
    'dist/cli.cjs': `#!/usr/bin/env node\n${await bundle(['./cli.ts'])}`,
  };
  files['dist/LICENSES.txt'] = licences();

  const tables = { exports: {} };
  const code = await bundle([
    './hosts/claude/hooks-files.ts',
    './hosts/codex/codex-files.ts',
    './rules/read/config-schema.ts',
    './rules/read/rule-keys.ts',
    './engine/fields.ts',
  ]);
  new Function('module', 'require', code)(tables, createRequire(import.meta.url));
  const { hooksFiles, codexFiles } = tables.exports;
  const manifests = { ...hooksFiles(), ...codexFiles(JSON.parse(read('.claude-plugin/plugin.json'))) };
  for (const [file, content] of Object.entries(manifests)) files[file] = json(content);
  files['schema/hookify.schema.json'] = json(tables.exports.configJsonSchema(packs));
  files['docs/rules.md'] = withTables(read('docs/rules.md'), tables.exports);
  return files;
}

const files = await generate();
const extra = list('dist')
  .map((name) => `dist/${name}`)
  .filter((file) => !(file in files || file in WASM_FILES));
const stale = Object.keys(files).filter((file) => !fs.existsSync(path.join(root, file)) || read(file) !== files[file]);
if (!process.argv.includes('--check')) {
  for (const file of staleWasm()) writeWasm(file);
  for (const file of extra) fs.rmSync(path.join(root, file));
  for (const file of stale) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), files[file]);
  }
} else if (stale.length + extra.length + staleWasm().length > 0) {
  console.error(`Stale: ${[...stale, ...extra, ...staleWasm()].join(', ')}\nRun: npm run bundle`);
  process.exitCode = 1;
}
