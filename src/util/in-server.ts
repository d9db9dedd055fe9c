// The server runs the hook's own code, and gives up on whatever would leave a trace (see server/seal.ts) or take long.

/** When the server gives up on the question at hand. Undefined in a hook. */
let deadline: number | undefined;

/** Whether the work gave nothing, with no part of it left to the hook. No two may overlap. */
export async function doesNothing(work: () => Promise<unknown>, ms: number): Promise<boolean> {
  deadline = Date.now() + ms;
  try {
    return (await work()) === undefined && !isLeftToHook();
  } catch {
    return false;
  } finally {
    deadline = undefined;
  }
}

export function isServer(): boolean {
  return deadline !== undefined;
}

export function isLeftToHook(): boolean {
  return deadline === 0;
}

/** In the server, gives up on the question, even if the throw is caught. In a hook, it does nothing. */
export function leaveToHook(): void {
  if (!isServer()) return;
  deadline = 0;
  throw new Error('this is for the hook to do');
}

/** The milliseconds until the server gives up, which it does here if they are spent. */
export function serverTimeLeft(): number {
  const left = (deadline ?? Infinity) - Date.now();
  if (left <= 0) leaveToHook();
  return left;
}

/** The server's one exception: a write that means no more for being made twice, since the hook may make it again. */
export function evenInServer(write: () => void): void {
  serverTimeLeft();
  const kept = deadline;
  deadline = undefined;
  try {
    write();
  } finally {
    deadline = kept;
  }
}
