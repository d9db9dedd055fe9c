// How the server runs the hook's own code: whatever would leave a trace, or take long, throws instead.

/** When the server gives up on the question at hand. Undefined in a hook. */
let deadline: number | undefined;

/** Whether the work gave nothing, without trying an effect or running out of time. No two may overlap. */
export async function doesNothing(work: () => Promise<unknown>, ms: number): Promise<boolean> {
  deadline = Date.now() + ms;
  try {
    return (await work()) === undefined && !hasTriedEffect();
  } catch {
    return false;
  } finally {
    deadline = undefined;
  }
}

export function isServer(): boolean {
  return deadline !== undefined;
}

export function hasTriedEffect(): boolean {
  return deadline === 0;
}

/** Comes before anything that only the hook may do. The server takes note even if the throw is caught. */
export function effect(): void {
  if (!isServer()) return;
  deadline = 0;
  throw new Error('this is for the hook to do');
}

/** The milliseconds until the server gives up, which it does here if they are spent. */
export function serverTimeLeft(): number {
  const left = (deadline ?? Infinity) - Date.now();
  if (left <= 0) effect();
  return left;
}
