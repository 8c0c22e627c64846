// Remembers what each manifest, config file and build file was parsed into.
import { Budget } from '../core/engine/budget';
import { parse, type Parsed } from '../core/formats/parse';
import { basename } from '../core/text/paths';

interface Parsing {
  readonly text: string;
  readonly budget: Budget;
  readonly result: Promise<unknown>;
}

export class ParseCache {
  private readonly known = new Map<string, Parsing>();

  /**
   * Parses a file's text, which may be unsaved, once until it changes. Throws as `parse` does.
   * `payer` is charged even for a text that was parsed before, so that no answer depends on what was asked earlier.
   */
  async of<S extends keyof Parsed>(path: string, syntax: S, text: string, payer?: Budget): Promise<Parsed[S]> {
    payer?.checkProject();
    const key = `${syntax} ${path}`;
    let parsing = this.known.get(key);
    if (parsing?.text !== text) {
      const budget = new Budget(basename(path));
      parsing = { text, budget, result: parse(syntax, basename(path), text, budget) };
      this.known.set(key, parsing);
    }
    try {
      return (await parsing.result) as Parsed[S];
    } finally {
      payer?.add(parsing.budget);
    }
  }

  clear(): void {
    this.known.clear();
  }
}
