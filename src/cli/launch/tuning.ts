import { setFlagsFromString } from 'node:v8';

/** How much a function must run before it is optimised. V8's own figure is 67,584. */
const WORK_BEFORE_OPTIMISING = 400_000;

/** Most commands end before optimised code pays off. Only the V8 of Node 20 has this flag. */
export function optimiseLater(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(`--interrupt-budget=${WORK_BEFORE_OPTIMISING}`);
}
