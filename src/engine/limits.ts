import { number } from '../text/display';

export const LIMITS = {
  fileBytes: 2_000_000,
  manifestBytes: 20_000_000,
  buildFileBytes: 1_000_000,
  rules: 50_000,
  lineLength: 2_000,
  braceExpansion: 1_000,
  negatedGroups: 6,
  matchingSteps: 400_000,
  files: 5_000_000,
} as const;

/** Input that is refused as a whole, because no true count can be given for it. */
export class Refusal extends Error {}

/** A config file that cannot be parsed, as is usual while someone types in it. */
export class Malformed extends Refusal {}

/** A config file that has nothing to count. */
export class NoEntries extends Refusal {}

export function overLimit(what: string, limit: number, unit: string): Refusal {
  return new Refusal(`${what} is over the limit of ${number(limit)} ${unit}.`);
}

export function changedMeanwhile(name: string): Refusal {
  return new Refusal(`${name} changed in the meantime, so nothing was written. Try again.`);
}

/** Gives nothing for input that is refused. Any other error is passed on. */
export function unlessRefused<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
}
