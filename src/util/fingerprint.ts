/** A short name for a text. Not for security: it exists because `node:crypto` takes 5 ms to load. */
export function fingerprint(text: string): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ low, 0x85ebca6b) ^ (high >>> 15);
  }
  return `${(high >>> 0).toString(36)}-${(low >>> 0).toString(36)}`;
}
