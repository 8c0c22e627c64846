import { setFlagsFromString } from 'node:v8';

const USUAL_WORK_BEFORE_OPTIMISING = 67_584;
/** A loop over a large tree still reaches it within milliseconds. */
const WORK_BEFORE_OPTIMISING = 3_000_000;

/** Only the V8 of Node 20 has this flag. */
function optimiseAfter(work: number): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(`--interrupt-budget=${work}`);
}

/**
 * Most commands end before the optimising compiler has paid off, and it takes a third of their processor time. Node's own
 * modules lose their code cache by this, so it is set once they are loaded.
 */
export function optimiseLater(): void {
  optimiseAfter(WORK_BEFORE_OPTIMISING);
}

/** For as long as a thread starts, which takes twice as long without that cache. */
export function optimiseAsUsual(): void {
  optimiseAfter(USUAL_WORK_BEFORE_OPTIMISING);
}
