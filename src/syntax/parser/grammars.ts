// What hookify must know of each grammar.

import type { Language } from '../../engine/syntax.ts';

export interface GrammarFacts {
  /** What stands for `$` in a pattern's variables, where a name cannot start with that. */
  dollar?: string;
  /** Code around a pattern, which stands at `§`, that makes it whole. The first that fits counts. */
  contexts: string[];
  /** For a pattern of this shape, the context to try first: it would fit an earlier one, and be misread there. */
  first?: [shape: RegExp, context: string][];
  /** The kinds of node that may import. In a node's text, the regex's last group that matched is the module. */
  imports: Record<string, RegExp>;
}

const QUOTED = /["'`]([^"'`]+)["'`]/;
const SCRIPT: GrammarFacts = {
  first: [
    [/^[\w-]+=[{"]/, 'x = <a § />'],
    [/^[\w$]+: /, 'x = { § }'],
    [/^catch\b/, 'try {} §'],
    [/^(?:any|unknown|never|object|string|number|boolean)$/, 'let x: §'],
  ],
  contexts: [
    '§',
    '§ {}',
    'class C { § }',
    'class C { § {} }',
    'x = { § }',
    'try {} § {}',
    'try {} §',
    'x = <a § />',
    'switch (x) { § }',
    '§ class C {}',
  ],
  imports: {
    'import_statement export_statement':
      /^(?:import\s*|import\b[^"'`]*?(?:\bfrom|=\s*require\()\s*|export\s*(?:type\s*)?(?:\*[\w\s]*?|\{[^}]*\}\s*)from\s*)["']([^"']+)["']/,
    call_expression: /^(?:require|import)\s*\(\s*(?:\/\*.*?\*\/\s*)?["'`]([^"'`$]+)["'`]\s*[,)]/,
  },
};
const TYPED_SCRIPT: GrammarFacts = { ...SCRIPT, contexts: [...SCRIPT.contexts, 'let x: §'] };
const IN_METHOD = [
  'class C { void f() { x = §; } }',
  'class C { void f() { §; } }',
  'class C { void f() { § } }',
  'class C { void f() { § {} } }',
];
const IN_CLASS = ['class C { § }', 'class C { § {} }', 'class C { §; }', '§', '§;', '§ {}', '§ class C {}'];
const IN_TRY = ['class C { void f() { try {} § } }', 'class C { void f() { try {} § {} } }'];
const C: GrammarFacts = {
  dollar: 'µ',
  contexts: [
    'void f() { (§); }',
    'void f() { §; }',
    'void f() { § {} }',
    '§\n',
    '§ {}',
    '§ {};',
    'void f() { try {} § {} }',
  ],
  imports: { preproc_include: /[<"]([^>"]+)[>"]/ },
};

export const GRAMMARS: Record<Language, GrammarFacts> = {
  javascript: SCRIPT,
  typescript: TYPED_SCRIPT,
  tsx: TYPED_SCRIPT,
  python: {
    dollar: 'µ',
    contexts: [
      '§',
      '§ pass',
      '§: pass',
      'try: pass\n§',
      'try: pass\n§ pass',
      'try: pass\n§: pass',
      '§\ndef f(): pass',
      'x = { § }',
    ],
    imports: {
      import_statement: /^import\b([\s\S]*)/,
      import_from_statement: /^from\s*(?:(\.+\s*import\b[\s\S]*)|([\w.]+))/,
    },
  },
  go: {
    dollar: 'µ',
    contexts: ['func f() { § }', '§\n', 'func f() { § {} }', '§ {}\n', 'var x = T{ § }', 'var x §\n'],
    imports: { import_spec: QUOTED },
  },
  rust: {
    dollar: 'µ',
    contexts: [
      'fn f() { § }',
      'fn f() { §; }',
      'fn f() { § {} }',
      '§ {}',
      '§ fn f() {}',
      'type T = §;',
      'fn f() { match x { § } }',
    ],
    imports: { use_declaration: /\buse\b([^;]+)/, extern_crate_declaration: /\bcrate\s+(\w+)/ },
  },
  java: {
    contexts: [...IN_METHOD, ...IN_CLASS, ...IN_TRY],
    imports: { import_declaration: /^import\s+(?:static\s+)?(\w+(?:\.\w+)*)/ },
  },
  'c-sharp': {
    dollar: 'µ',
    contexts: [...IN_METHOD, ...IN_CLASS, ...IN_TRY],
    imports: { using_directive: /([\w.]+)\s*(?:<.*>\s*)?;/ },
  },
  c: C,
  cpp: C,
  ruby: {
    dollar: 'µ',
    contexts: ['§', '§\nend', 'begin\n§\nend', 'x = { § }'],
    imports: { call: /^(?:require_relative|require|load)[\s(]+["']([^"'#]+)["']/ },
  },
  php: {
    dollar: 'µ',
    contexts: ['§;', '§', '§ {}', 'class C { § }', 'class C { § {} }', 'try {} §', 'try {} § {}'].map(
      (code) => `<?php ${code}`,
    ),
    imports: {
      namespace_use_declaration: /^use\s+(?:function\s+|const\s+)?([^;]+)/,
      'require_expression require_once_expression include_expression include_once_expression': QUOTED,
    },
  },
  bash: { contexts: ['§'], imports: { command: /^(?:source|\.)\s+["']?([^\s"']+)/ } },
  css: {
    dollar: '_',
    contexts: ['a { §; }', 'a { § }', '§', '§ {}', '§;', 'a { b: §; }'],
    imports: { import_statement: /^@import\s+(?:url\(\s*)?["']?([^\s"');]+)/ },
  },
};
