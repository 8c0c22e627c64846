// Counts the work that goes into a project's build files, manifests and config files, and stops it at the limit.
import { createContext, Script } from 'node:vm';
import { lazily } from '../text/calls';
import { number } from '../text/display';
import { overLimit, OverProjectLimit, Refusal, STEPS, WORK_LIMITS } from './limits';

interface Cost {
  readonly steps: number;
  readonly seconds: number;
}

const UNITS = ['steps', 'seconds'] as const;
/** A word or an indent of over 64 characters counts as several tokens, so that megabytes never count as one token. */
const TOKEN = /[ \t]{0,64}\w{1,64}|[ \t]{1,64}/g;
/**
 * Up to this length even quadratic work ends at once, and starting the watchdog's thread would cost more than the work.
 */
const SHORT_TEXT = 5_000;
const watchdog = lazily(() => ({ context: createContext({}), call: new Script('work()') }));

/** Counts the words, signs and line breaks of a text in any syntax. */
export function tokensIn(text: string): number {
  return text.replace(TOKEN, '.').length;
}

/** Only Node's `vm` can stop a function that never returns, or a regular expression that backtracks. */
function stoppedAfter<T>(seconds: number, work: () => T): T {
  const { context, call } = watchdog();
  context.work = work;
  try {
    return call.runInContext(context, { timeout: Math.ceil(seconds * 1000), displayErrors: false }) as T;
  } finally {
    context.work = undefined;
  }
}

/** What the files of a project have cost together. */
export class ProjectCost {
  steps = 0;
  seconds = 0;
}

/**
 * The work on one file. Each method throws a `Refusal` that names the file, once the file or its project is over a
 * limit.
 */
export class Budget implements Cost {
  steps = 0;
  seconds = 0;

  constructor(
    private readonly name: string,
    private readonly project: ProjectCost = new ProjectCost(),
  ) {}

  /** Call this before doing the work, so that refused work costs the project nothing. */
  readonly spend = (steps: number): void => {
    if (this.steps + steps > WORK_LIMITS.file.steps) throw this.over('steps');
    this.add({ steps, seconds: 0 });
    this.checkProject();
  };

  spendOnText({ length }: string): void {
    this.spend(STEPS.value + length * STEPS.character);
  }

  /** Charges work that is already done, without checking the limits. */
  add({ steps, seconds }: Cost): void {
    this.steps += steps;
    this.seconds += seconds;
    this.project.steps += steps;
    this.project.seconds += seconds;
  }

  checkProject(): void {
    const unit = UNITS.find((each) => this.project[each] > WORK_LIMITS.project[each]);
    if (!unit) return;
    const limit = `${number(WORK_LIMITS.project[unit])} ${unit}`;
    throw new OverProjectLimit(
      `${this.name} was not read, as the project's build files together are over the limit of ${limit}.`,
    );
  }

  /** Does synchronous work on a text of this length, and stops it when the file's time is up or the stack runs out. */
  watch<T>(length: number, work: () => T): T {
    this.checkProject();
    const left = WORK_LIMITS.file.seconds - this.seconds;
    if (left <= 0) throw this.over('seconds');
    // On a busy machine the watchdog's thread is slow to start and to end, and that time is not charged to the file.
    let [start, end] = [performance.now(), NaN];
    const timed = (): T => {
      start = performance.now();
      const result = work();
      end = performance.now();
      return result;
    };
    try {
      return length < SHORT_TEXT ? timed() : stoppedAfter(left, timed);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw this.over('seconds');
      throw error instanceof RangeError ? new Refusal(`${this.name} is nested too deeply.`) : error;
    } finally {
      this.add({ steps: 0, seconds: ((end || performance.now()) - start) / 1000 });
    }
  }

  private over(unit: keyof Cost): Refusal {
    return overLimit(`The work of reading ${this.name}`, WORK_LIMITS.file[unit], unit);
  }
}
