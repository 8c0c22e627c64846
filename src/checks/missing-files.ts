// What a run, or a clone, needs and does not get.
import type { Entry } from '../core/engine/rule';
import { addTo } from '../core/text/lists';
import { dirname } from '../core/text/paths';
import { isFixture } from '../paths/fixtures';
import { type Location, locationInWords } from '../runs/run';
import { defineCheck } from './shared/check';
import { at, type Related } from './shared/problem';
import {
  caveatSuffix,
  locationOfRule,
  ruleInWords,
  type RunContext,
  runTitle,
  shown,
  type UnmetNeed,
} from './shared/run-context';
import { listInWords } from './shared/wording';

function byRule<T extends { readonly rule: Entry }>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const { file, line, text } = item.rule;
    addTo(groups, [keyOf(item), file, line, text].join('\0'), item);
  }
  return [...groups.values()];
}

/** If a rule such as `*` leaves out a need that does not exist, the guess at the run's folder is more likely wrong than the rule. */
export function isSureToMiss({ run }: Pick<RunContext, 'run'>, { need, exists, rule }: UnmetNeed): boolean {
  const isByChance = run.guessed && !exists && /^[/*]+$/.test(rule.text.trim());
  return need.isSure && !run.isDoubtful && !isByChance;
}

function needInWords(context: RunContext, { need, path }: UnmetNeed): string {
  return `${shown(context, path)} (needed by ${need.by}${need.at.line ? ` at ${locationInWords(context.root, need.at)}` : ''})`;
}

/** A link to where something is asked for, unless the problem is shown there already. */
function linkTo(use: Location | undefined, from: Location, message: string): Related[] {
  return !use || (use.file === from.file && use.line === from.line) ? [] : [{ ...use, message }];
}

/** One finding for each rule that is to blame. */
export const neededFiles = defineCheck({
  on: 'run',
  phase: 'missing',
  codes: [
    {
      code: 'needed-file',
      severity: 'warning',
      summary: 'A tool leaves out a file that it needs, such as an entry point, a `COPY` source or a subchart.',
    },
  ],
  async run(context) {
    const unmet = await context.unmetNeeds();
    const { run, format } = context;
    const wanted = unmet.filter(({ path }) => !context.policy.accepts('needed-file', path));
    return byRule(wanted, (each) => String(isSureToMiss(context, each))).map((all) => {
      const group = all.filter(({ path }, index) => index === all.findIndex((each) => each.path === path));
      const [first] = group;
      const location = locationOfRule(context, first.rule) ?? first.need.at;
      const isFallback = !!format.config && !!first.rule.file?.endsWith('/.gitignore');
      const cause = `${ruleInWords(context, first.rule, location)}${isFallback ? `, which ${format.tool} reads too` : ''}`;
      const [verb, needs] = [first.exists ? 'leaves' : 'would leave', group.map((each) => needInWords(context, each))];
      return {
        ...at(location),
        code: 'needed-file',
        severity: isSureToMiss(context, first) && !isFixture(context.policy.root, run.folder) ? 'warning' : 'info',
        message: `${runTitle(context)} ${verb} out ${listInWords(needs)} because of ${cause}.${caveatSuffix(context)}`,
        related: group.flatMap(({ need, path }) =>
          linkTo(need.at, location, `${shown(context, path)} is needed here.`),
        ),
        remedy: { kind: 'supply', run, paths: group.map(({ path }) => path) },
        paths: group.map(({ path }) => path),
        duplicateKey: `needs ${location.file} ${location.line} ${group.map(({ need, path }) => `${need.at.file} ${path}`).join()}`,
      };
    });
  },
});

export const hiddenFromClone = defineCheck({
  on: 'run',
  phase: 'missing',
  codes: [
    {
      code: 'hidden-from-clone',
      severity: 'warning',
      summary: 'Git ignores a file that a clone needs, such as imported source code or a lock file.',
    },
  ],
  async run(context) {
    const hidden = await context.hiddenNeeds();
    const wanted = hidden.filter(({ path }) => !context.policy.accepts('hidden-from-clone', path));
    return byRule(wanted, ({ isSure, usedAt, use }) => `${isSure} ${!!usedAt || use}`).map((group) => {
      const [{ path, rule, use, usedAt, isSure }, ...others] = group;
      const location = locationOfRule(context, rule) ?? usedAt ?? { file: path };
      const more = others.length
        ? ` It also hides ${listInWords(others.map((each) => shown(context, each.path)))}.`
        : '';
      return {
        ...at(location),
        code: 'hidden-from-clone',
        severity: isSure && !isFixture(context.policy.root, dirname(path)) ? 'warning' : 'info',
        message: `A fresh clone would lack ${shown(context, path)} because of ${ruleInWords(context, rule, location)}, but ${use}.${more}`,
        related: group.flatMap((each) => linkTo(each.usedAt, location, `${shown(context, each.path)} is needed here.`)),
        remedy: { kind: 'include', run: context.run, paths: [...new Set(group.map(({ toRestore }) => toRestore))] },
        paths: group.map((each) => each.path),
        duplicateKey: `hidden ${path}`,
      };
    });
  },
});
