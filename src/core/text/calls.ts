// Two wrappers around a call: `lazily` puts it off, and `orNothingNow` swallows its error.

/** Makes a value when it is first wanted, and only once. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Gives undefined if the call throws. */
export function orNothingNow<T>(ask: () => T | undefined): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}
