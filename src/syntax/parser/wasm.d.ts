// What the parser uses, and neither Node's types nor ast-grep's declare.

declare module '@ast-grep/wasm/wasm_bg.js' {
  export * from '@ast-grep/wasm';
  export function __wbg_set_wasm(exports: unknown): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, () => void> };
  instantiate(bytes: Uint8Array, imports: object): Promise<{ module: object; instance: object }>;
};
