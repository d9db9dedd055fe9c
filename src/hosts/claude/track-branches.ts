// A transcript only grows. After a rewind, a new row names as its parent one that an earlier turn has gone on from.

export interface Branches {
  /** Takes the start of each row, in order. */
  add(head: string): void;
  /** Takes a prompt. If it follows a rewind, returns the time of the first prompt that was taken back. */
  startTurn(time: number, isRoot: boolean): number | undefined;
}

const PARENT = /"parentUuid": ?"([^"]+)"/;

export function trackBranches(): Branches {
  const promptTimes: number[] = [];
  /** For each row, how many prompts there were before its latest child. */
  const promptsBefore = new Map<string, number>();
  let firstAbandoned = Infinity;
  return {
    add(head) {
      const parent = PARENT.exec(head)?.[1];
      if (parent === undefined) return;
      const earlier = promptsBefore.get(parent) ?? Infinity;
      if (earlier < promptTimes.length) firstAbandoned = Math.min(firstAbandoned, earlier);
      promptsBefore.set(parent, promptTimes.length);
    },
    startTurn(time, isRoot) {
      const since = promptTimes[isRoot ? 0 : firstAbandoned];
      firstAbandoned = Infinity;
      promptTimes.push(time);
      return since;
    },
  };
}
