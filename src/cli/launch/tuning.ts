import { setFlagsFromString } from 'node:v8';

/** Eight times V8's own. A loop over a large tree still reaches it within milliseconds. */
const WORK_BEFORE_OPTIMISING = 1_000_000;

/**
 * Most commands end before the optimising compiler has paid off, and it takes a third of their processor time. Only the V8
 * of Node 20 has this flag. Node's own modules lose their code cache by it, so it is set once they are loaded.
 */
export function optimiseLater(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`);
}
