/** `node:crypto` takes 5 ms to load, so it is loaded only here. */
export function sha256(text: string): string {
  return (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(text).digest('hex');
}
