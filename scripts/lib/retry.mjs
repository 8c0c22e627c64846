import { setTimeout as sleep } from 'node:timers/promises';

const ATTEMPTS = 6;

/** Downloads break off when a connection drops. `succeeds` gets the number of the attempt, from 1. */
export async function retry(what, succeeds) {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    if (succeeds(attempt)) return;
    if (attempt < ATTEMPTS) await sleep(attempt * 5000);
  }
  throw new Error(`${what} failed ${ATTEMPTS} times.`);
}
