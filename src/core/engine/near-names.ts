// The names on disk that a rule only just misses. A project's ignore files often share lines, so each answer is kept.
import { isAscii } from '../text/bytes';
import { lazily } from '../text/lazily';
import { SLASH } from './char-set';
import { plainCode } from './literal-lead';
import type { Names } from './names';
import type { Pattern } from './pattern';
import type { RegexNode } from './regex-syntax';

const CAPITAL = /[A-Z]/;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz_-';
/** With more, a search through all names for each rule would take longer than the walk that it may spare. */
const MOST_NAMES_SEARCHED = 30_000;
const MOST_SLIPS_KEPT = 5000;

/** Whether it matches the same texts in any letter case. It errs towards no. */
function isCaseless(syntax: RegexNode): boolean {
  if (syntax.kind === 'char') return !syntax.set.properties && syntax.set.ranges.every((code) => code === SLASH);
  if ('items' in syntax) return syntax.items.every(isCaseless);
  return !('item' in syntax) || isCaseless(syntax.item);
}

/**
 * The stretches of plain text within each name, with a slash at a name's edge. Nothing if the case of other parts counts,
 * as that of a class does.
 */
function plainStretchesOf(pattern: Pattern): string[] | undefined {
  const syntax = pattern.parse();
  if (syntax.kind !== 'sequence') return undefined;
  const stretches = ['/'];
  for (const item of syntax.items) {
    const code = plainCode(item, false);
    if (code === undefined && !isCaseless(item)) return undefined;
    if (code !== undefined) stretches[stretches.length - 1] += String.fromCharCode(code);
    if (code === undefined || code === SLASH) stretches.push(code === SLASH ? '/' : '');
  }
  stretches[stretches.length - 1] += '/';
  return stretches.every(isAscii) ? stretches.filter((text) => /[a-z]/i.test(text)) : undefined;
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

/** It holds for the names as they are now. */
export class NearNames {
  private readonly slips = new Map<string, readonly string[]>();
  private readonly caseMisses = new WeakMap<Pattern, boolean>();
  private readonly all = lazily(() => joined(this.names.texts));
  private readonly withCapitals = lazily(() => joined(this.names.texts.filter((name) => CAPITAL.test(name))));

  constructor(private readonly names: Names) {}

  /** Whether the pattern could match more paths if letter case did not count. It errs towards yes. */
  mayMissByCase(pattern: Pattern): boolean {
    const answer = this.caseMisses.get(pattern) ?? this.findMissByCase(pattern);
    this.caseMisses.set(pattern, answer);
    return answer;
  }

  /** The names that are one letter, or one swap, away from this one. */
  slipsOf(name: string): readonly string[] {
    const slips = this.slips.get(name) ?? this.findSlips(name);
    if (this.slips.size < MOST_SLIPS_KEPT) this.slips.set(name, slips);
    return slips;
  }

  private findMissByCase(pattern: Pattern): boolean {
    if (pattern.options.foldCase || !this.names.mayHoldNamesOf(pattern)) return false;
    const stretches = this.names.texts.length > MOST_NAMES_SEARCHED ? undefined : plainStretchesOf(pattern);
    const mayDiffer = !stretches || stretches.some((text) => this.standsInOtherCase(text));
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
  private findSlips(name: string): string[] {
    const { names } = this;
    const slips: string[] = [];
    for (let at = 0; at <= name.length; at++) {
      const before = name.slice(0, at);
      const char = name.charAt(at);
      const after = name.slice(at + 1);
      const swapped = before + after.charAt(0) + char + after.slice(1);
      if (after && names.idOf(swapped) !== undefined && !/\d/.test(char + after[0])) slips.push(swapped);
      if (name.length < 5) continue;
      const found = names.filledIn(before, LETTERS, char + after);
      if (char && LETTERS.includes(char)) {
        if (names.idOf(before + after) !== undefined) found.push(before + after);
        found.push(...names.filledIn(before, LETTERS, after));
      }
      // Other dots and digits, and other short extensions, make names that are meant to differ.
      if (found.length && !(/\.\w{0,3}$/.test(before.slice(1)) && /^\w{0,3}$/.test(char + after))) slips.push(...found);
    }
    return slips;
  }
}
