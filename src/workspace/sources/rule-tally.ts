// Enforces the limit on the rules of all of a project's ignore files together.
import { LIMITS, Refusal } from '../../core/engine/limits';
import { number } from '../../core/text/display';

const RULE_LINE = /^[^#\r\n].*/gm;

/** No single file is at fault, so skipping a file does not get round this refusal. */
export class TooManyRules extends Refusal {
  constructor(limit: number, unit: string) {
    super(`The project's ignore files together are over the limit of ${number(limit)} ${unit}.`);
  }
}

/** Refuses ignore files that are each within the limits, and too long together. */
export class RuleTally {
  private readonly different = new Set<string>();
  private readonly uncounted: string[] = [];
  private length = 0;
  private rules = 0;

  add(text: string): void {
    this.uncounted.push(text);
    this.length += text.length;
    // A rule takes two characters at least, so most projects need no counting.
    if (this.length <= 2 * LIMITS.differentProjectRules) return;
    for (const each of this.uncounted.splice(0)) {
      // A file that is over the limit for a single file is refused on its own account.
      const lines = each.match(RULE_LINE)?.slice(0, LIMITS.rules) ?? [];
      this.rules += lines.length;
      for (const line of lines) this.different.add(line);
    }
    if (this.rules > LIMITS.projectRules) throw new TooManyRules(LIMITS.projectRules, 'rules');
    if (this.different.size > LIMITS.differentProjectRules)
      throw new TooManyRules(LIMITS.differentProjectRules, 'different rules');
  }
}
