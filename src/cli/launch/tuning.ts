// V8 is set up for programs that run for minutes, and most commands end within a second.
import { setFlagsFromString } from 'node:v8';

interface Tuning {
  /** How much a function must run before it is optimised. */
  readonly workBeforeOptimising: number;
  readonly inlines: boolean;
  /** How often it must run before V8 notes its types. */
  readonly runsBeforeFeedback: number;
}

const TUNINGS = {
  usual: { workBeforeOptimising: 67_584, inlines: true, runsBeforeFeedback: 8 },
  /** For an everyday project, where the optimising compiler would take a third of the processor time and not pay off. */
  short: { workBeforeOptimising: 1_200_000, inlines: false, runsBeforeFeedback: 2 },
  /** For a large one. The parsers' code cache does not fit these flags, which counts for little there. */
  long: { workBeforeOptimising: 400_000, inlines: true, runsBeforeFeedback: 2 },
} as const satisfies Record<string, Tuning>;

/** It was measured with the V8 of Node 20, and later ones lack some of the flags. */
export function tuneFor(run: keyof typeof TUNINGS): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const { workBeforeOptimising, inlines, runsBeforeFeedback }: Tuning = TUNINGS[run];
  setFlagsFromString(`--interrupt-budget=${workBeforeOptimising}`);
  setFlagsFromString(inlines ? '--turbo-inlining' : '--no-turbo-inlining');
  setFlagsFromString(`--interrupt-budget-factor-for-feedback-allocation=${runsBeforeFeedback}`);
}
