/** Gives undefined if the call throws. */
export function orNothingNow<T>(ask: () => T | undefined): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
