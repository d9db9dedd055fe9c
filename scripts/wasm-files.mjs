// The WebAssembly in dist/: ast-grep, tree-sitter and the grammars, each compressed.
import fs from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';

const at = (file) => new URL(`../${file}`, import.meta.url);
const FROM_VSCODE = 'bash c-sharp cpp css go java javascript php python ruby rust tsx typescript'.split(' ');
const SOURCES = {
  'ast-grep': '@ast-grep/wasm/wasm_bg.wasm',
  'tree-sitter': 'web-tree-sitter/web-tree-sitter.wasm',
  c: 'tree-sitter-c/tree-sitter-c.wasm',
  ...Object.fromEntries(FROM_VSCODE.map((name) => [name, `@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`])),
};

/** Each file of dist/, with the file that it is made from. */
export const WASM_FILES = Object.fromEntries(
  Object.entries(SOURCES).map(([name, source]) => [`dist/${name}.wasm.br`, `node_modules/${source}`]),
);

/** The packages that these come in do not carry their licences. The lines are from the makers' own. */
export const GRAMMAR_NOTICE = `ast-grep and the tree-sitter grammars (MIT)

ast-grep: Copyright (c) 2022 Herrington Darkholme
The builds in @vscode/tree-sitter-wasm: Copyright (c) Microsoft Corporation
C, C++, Go, JavaScript: Copyright (c) 2014 Max Brunsfeld
Python: Copyright (c) 2016 Max Brunsfeld
Bash, TypeScript, TSX: Copyright (c) 2017 Max Brunsfeld
CSS: Copyright (c) 2018 Max Brunsfeld
C#: Copyright (c) 2014-2023 Max Brunsfeld, Damien Guard, Amaan Qureshi, and contributors.
Java: Copyright (c) 2017 Ayman Nadeem
PHP: Copyright (c) 2017 Josh Vera, GitHub
PHP: Copyright (c) 2019 Max Brunsfeld, Amaan Qureshi, Christian Frøystad, Caleb White
Ruby: Copyright (c) 2016 Rob Rix
Rust: Copyright (c) 2017 Maxim Sokolov
`;

/** Compressing takes a minute, and its bytes depend on the version of Node. So what the files unpack to is compared. */
export function staleWasm() {
  const isFresh = ([file, source]) =>
    fs.existsSync(at(file)) && brotliDecompressSync(fs.readFileSync(at(file))).equals(fs.readFileSync(at(source)));
  return Object.entries(WASM_FILES).flatMap((entry) => (isFresh(entry) ? [] : entry[0]));
}

export function writeWasm(file) {
  const params = { [constants.BROTLI_PARAM_LGWIN]: 24 };
  fs.writeFileSync(at(file), brotliCompressSync(fs.readFileSync(at(WASM_FILES[file])), { params }));
}
