export function startServer(): void {
  require('./serve.ts');
}
