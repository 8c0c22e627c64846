/** Milliseconds since some start. `performance.now()` would do, but takes 3 ms to load, which each command would pay. */
export function now(): number {
  return process.uptime() * 1000;
}
