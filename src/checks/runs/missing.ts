// What a run, or a clone, needs and does not get.
import type { Entry } from '../../core/engine/rule';
import { addTo } from '../../core/text/lists';
import { dirname } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { type Location, locationInWords, type Need } from '../../runs/run';
import { type Problem, type Related, WHOLE_FILE } from '../problem';
import { at, locationOfRule, reservations, ruleInWords, type RunFacts, shown, subjectOf } from './facts';
import { listInWords } from './words';

export interface Unmet {
  readonly need: Need;
  /** The need's own path, or the one of its alternatives that exists. */
  readonly path: string;
  /** A file that is left out. It is made up if the need is not there yet. */
  readonly sample: string;
  readonly exists: boolean;
  readonly rule: Entry;
}

/** A file that git ignores and does not track, and that a clone would lack. */
export interface Hidden {
  readonly path: string;
  readonly rule: Entry;
  /** Continues "but": `src/main.ts:1 imports it`. */
  readonly use: string;
  readonly usedAt?: Location;
  readonly isSure: boolean;
  /** The file itself, or the folder that is to come back with it. */
  readonly toRestore: string;
}

function byRule<T extends { readonly rule: Entry }>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const { file, line, text } = item.rule;
    addTo(groups, [keyOf(item), file, line, text].join('\0'), item);
  }
  return [...groups.values()];
}

/** A catch-all that meets a source which is not there says more about a guessed context than about the rule. */
export function isSureToMiss({ run }: Pick<RunFacts, 'run'>, { need, exists, rule }: Unmet): boolean {
  const isByChance = run.guessed && !exists && /^[/*]+$/.test(rule.text.trim());
  return need.isSure && !run.isDoubtful && !isByChance;
}

function needInWords(facts: RunFacts, { need, path }: Unmet): string {
  return `${shown(facts, path)} (needed by ${need.by}${need.at.line ? ` at ${locationInWords(facts.root, need.at)}` : ''})`;
}

/** A link to where something is asked for, unless the problem stands there already. */
function linkTo(use: Location | undefined, from: Location, message: string): Related[] {
  return !use || (use.file === from.file && use.line === from.line) ? [] : [{ ...use, message }];
}

/** One finding for each rule that is to blame. */
export function missingNeeds(facts: RunFacts, unmet: readonly Unmet[]): Problem[] {
  const { run, format } = facts;
  const wanted = unmet.filter(({ path }) => !facts.policy.accepts('needed-file', path));
  return byRule(wanted, (each) => String(isSureToMiss(facts, each))).map((all) => {
    const group = all.filter(({ path }, index) => index === all.findIndex((each) => each.path === path));
    const [first] = group;
    const spot = locationOfRule(facts, first.rule) ?? first.need.at;
    const isFallback = !!format.config && !!first.rule.file?.endsWith('/.gitignore');
    const cause = `${ruleInWords(facts, first.rule, spot)}${isFallback ? `, which ${format.tool} reads too` : ''}`;
    const [verb, needs] = [first.exists ? 'leaves' : 'would leave', group.map((each) => needInWords(facts, each))];
    return {
      ...at(spot),
      code: 'needed-file',
      severity: isSureToMiss(facts, first) && !isFixture(facts.policy.root, run.folder) ? 'warning' : 'info',
      message: `${subjectOf(facts)} ${verb} out ${listInWords(needs)} because of ${cause}.${reservations(facts)}`,
      related: group.flatMap(({ need, path }) => linkTo(need.at, spot, `${shown(facts, path)} is needed here.`)),
      remedy: { kind: 'supply', run, paths: group.map(({ path }) => path) },
      paths: group.map(({ path }) => path),
      about: `needs ${spot.file} ${spot.line} ${group.map(({ need, path }) => `${need.at.file} ${path}`).join()}`,
    };
  });
}

export function strippedGitignore(facts: RunFacts, file: string): Problem {
  const message = `${subjectOf(facts)} publishes the folder of ${shown(facts, file)} without it, so projects made from this template get none. Name it "_gitignore", and rename it when the template is copied.`;
  return { file, ...WHOLE_FILE, code: 'stripped-file', severity: 'info', message, about: `stripped ${file}` };
}

export function hiddenFromClone(facts: RunFacts, hidden: readonly Hidden[]): Problem[] {
  const wanted = hidden.filter(({ path }) => !facts.policy.accepts('hidden-from-clone', path));
  return byRule(wanted, ({ isSure, usedAt, use }) => `${isSure} ${!!usedAt || use}`).map((group) => {
    const [{ path, rule, use, usedAt, isSure }, ...others] = group;
    const spot = locationOfRule(facts, rule) ?? usedAt ?? { file: path };
    const more = others.length ? ` It also hides ${listInWords(others.map((each) => shown(facts, each.path)))}.` : '';
    return {
      ...at(spot),
      code: 'hidden-from-clone',
      severity: isSure && !isFixture(facts.policy.root, dirname(path)) ? 'warning' : 'info',
      message: `A fresh clone would lack ${shown(facts, path)} because of ${ruleInWords(facts, rule, spot)}, but ${use}.${more}`,
      related: group.flatMap((each) => linkTo(each.usedAt, spot, `${shown(facts, each.path)} is needed here.`)),
      remedy: { kind: 'include', run: facts.run, paths: [...new Set(group.map(({ toRestore }) => toRestore))] },
      paths: group.map((each) => each.path),
      about: `hidden ${path}`,
    };
  });
}
