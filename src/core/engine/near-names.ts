// Finds the names on disk that a rule only just misses, by letter case or by a typo. A project's ignore files often
// share lines, so each answer is cached.
import { isAscii } from '../text/bytes';
import { lazily } from '../text/calls';
import { SLASH } from './char-set';
import { plainCode } from './literal-prefix';
import type { Names } from './names';
import type { Pattern } from './pattern';
import type { RegexNode } from './regex-syntax';

const CAPITAL = /[A-Z]/;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz_-';
/**
 * With more names than this, searching them all for each rule would take longer than the walk that the search may
 * spare.
 */
const MOST_NAMES_SEARCHED = 30_000;
const MOST_TYPOS_KEPT = 5000;

/** Whether the syntax matches the same texts in any letter case. False in doubt. */
function isCaseless(syntax: RegexNode): boolean {
  if (syntax.kind === 'char') return !syntax.set.properties && syntax.set.ranges.every((code) => code === SLASH);
  if ('items' in syntax) return syntax.items.every(isCaseless);
  return !('item' in syntax) || isCaseless(syntax.item);
}

/**
 * The runs of literal text within each name of a pattern, with a slash at a name's edge. Undefined if letter case also
 * matters in another part of the pattern, such as a class.
 */
function literalRunsOf(pattern: Pattern): string[] | undefined {
  const syntax = pattern.parse();
  if (syntax.kind !== 'sequence') return undefined;
  const runs = ['/'];
  for (const item of syntax.items) {
    const code = plainCode(item, false);
    if (code === undefined && !isCaseless(item)) return undefined;
    if (code !== undefined) runs[runs.length - 1] += String.fromCharCode(code);
    if (code === undefined || code === SLASH) runs.push(code === SLASH ? '/' : '');
  }
  runs[runs.length - 1] += '/';
  return runs.every(isAscii) ? runs.filter((text) => /[a-z]/i.test(text)) : undefined;
}

interface Joined {
  readonly asSpelt: string;
  readonly inLowerCase: string;
}

function joined(names: readonly string[]): Joined {
  // Beyond ASCII, a character may change its length with its case.
  const asSpelt = `/${names.join('/')}/`.replace(/[\u0080-\uffff]/g, '?');
  return { asSpelt, inLowerCase: asSpelt.toLowerCase() };
}

/** The cached answers hold only until the names change. */
export class NearNames {
  private readonly typos = new Map<string, readonly string[]>();
  private readonly caseMisses = new WeakMap<Pattern, boolean>();
  private readonly all = lazily(() => joined(this.names.texts));
  private readonly withCapitals = lazily(() => joined(this.names.texts.filter((name) => CAPITAL.test(name))));

  constructor(private readonly names: Names) {}

  /** Whether the pattern could match more paths if letter case did not count. True in doubt. */
  mayMissByCase(pattern: Pattern): boolean {
    const answer = this.caseMisses.get(pattern) ?? this.findMissByCase(pattern);
    this.caseMisses.set(pattern, answer);
    return answer;
  }

  /** The known names that are one letter, or one swap of letters, away from `name`. */
  typosOf(name: string): readonly string[] {
    const typos = this.typos.get(name) ?? this.findTypos(name);
    if (this.typos.size < MOST_TYPOS_KEPT) this.typos.set(name, typos);
    return typos;
  }

  private findMissByCase(pattern: Pattern): boolean {
    if (pattern.options.foldCase || !this.names.mayHoldNamesOf(pattern)) return false;
    const runs = this.names.texts.length > MOST_NAMES_SEARCHED ? undefined : literalRunsOf(pattern);
    const mayDiffer = !runs || runs.some((text) => this.standsInOtherCase(text));
    return mayDiffer && this.names.mayMatchInAnyCase(pattern);
  }

  private standsInOtherCase(text: string): boolean {
    const { asSpelt, inLowerCase } = CAPITAL.test(text) ? this.all() : this.withCapitals();
    const wanted = text.toLowerCase();
    for (let at = inLowerCase.indexOf(wanted); at >= 0; at = inLowerCase.indexOf(wanted, at + 1))
      if (!asSpelt.startsWith(text, at)) return true;
    return false;
  }

  /** In a name of four letters only a swap counts, as too many real words lie one letter apart. */
  private findTypos(name: string): string[] {
    const { names } = this;
    const typos: string[] = [];
    for (let at = 0; at <= name.length; at++) {
      const before = name.slice(0, at);
      const char = name.charAt(at);
      const after = name.slice(at + 1);
      const swapped = before + after.charAt(0) + char + after.slice(1);
      if (after && names.idOf(swapped) !== undefined && !/\d/.test(char + after[0])) typos.push(swapped);
      if (name.length < 5) continue;
      const found = names.filledIn(before, LETTERS, char + after);
      if (char && LETTERS.includes(char)) {
        if (names.idOf(before + after) !== undefined) found.push(before + after);
        found.push(...names.filledIn(before, LETTERS, after));
      }
      // Names that differ in a dot, a digit or a short extension are meant to differ.
      if (found.length && !(/\.\w{0,3}$/.test(before.slice(1)) && /^\w{0,3}$/.test(char + after))) typos.push(...found);
    }
    return typos;
  }
}
