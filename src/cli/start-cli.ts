export function startCli(args: string[]): void {
  const { runCli }: typeof import('./run-cli.ts') = require('./run-cli.ts');
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  void runCli(args);
}
