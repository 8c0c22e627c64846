import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

/** Long enough for a busy machine. It bounds a wait and measures nothing. */
export const PATIENCE_MS = Number(process.env.IGNORELENS_PATIENCE_MS ?? 90_000);

/** Tries until nothing is thrown. It is for looking, and never for repeating a gesture that had no effect. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const becomes = (get: () => unknown, expected: unknown) =>
  eventually(async () => assert.deepEqual(await get(), expected));
export const comesToMatch = (get: () => string | Promise<string>, expected: RegExp) =>
  eventually(async () => assert.match(await get(), expected));
