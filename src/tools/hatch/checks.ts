// The checks of Hatch's lists.
import { type Check, defineCheck } from '../../checks/shared/check';
import { OVERRULED } from '../../checks/shared/codes';
import { entriesInForce, typicalFile } from '../../checks/shared/entries';
import type { Problem } from '../../checks/shared/problem';
import { nameOf } from '../../checks/shared/wording';
import { namesBinFolder, unmatchedEntries } from '../../checks/unmatched-entries';
import { coveringEntry } from '../../core/engine/counts';
import { withAddedEntries } from '../../core/lines/listing-edits';
import { bodyOf } from '../../core/lines/spelling';
import { quote } from '../../core/text/display';

/** Hatch takes nothing that .gitignore covers, unless it is an artifact. */
const entriesHiddenByGit = defineCheck({
  on: 'line',
  phase: 'allow-list',
  only: 'configs',
  codes: [OVERRULED],
  async run(inspection) {
    const { listing, format, groups, prefixes, judge } = inspection;
    const slot = listing?.config.slots(listing.root).find(({ keys }) => keys.at(-1) === 'artifacts');
    const problems: Problem<'overruled'>[] = [];
    for (const line of listing && slot ? entriesInForce(inspection, true) : []) {
      const typical = typicalFile(inspection, line);
      const onDisk = groups.map(({ steps }) => steps).filter((steps) => coveringEntry(steps, line.line));
      const tried = onDisk.length || !typical ? onDisk : [judge.steps(typical, false)];
      const verdicts = tried.map((steps) => prefixes.verdict(steps, Infinity));
      const culprit = verdicts.find(({ by }) => by?.entry.file?.endsWith('/.gitignore'))?.by?.entry;
      if (!listing || !slot || !culprit || verdicts.some(({ ignored }) => !ignored)) continue;
      const pattern = line.item?.list.name === 'include' ? line.text : `/${bodyOf(line.text)}`;
      const content = await withAddedEntries(listing, slot, [pattern]);
      problems.push({
        line: line.line,
        code: 'overruled',
        severity: inspection.isApproximate ? 'info' : 'warning',
        message: `${format.title} ships nothing of ${quote(line.text)}, because ${nameOf(culprit, inspection)} wins over it. Files that git ignores belong under "artifacts".`,
        fixes: content
          ? [{ title: `Add ${quote(pattern)} to "artifacts"`, aim: { frees: [pattern] }, isGuess: true, content }]
          : [],
      });
    }
    return problems;
  },
});

export const hatchChecks: readonly Check[] = [
  entriesHiddenByGit,
  // Artifacts are what a build makes.
  unmatchedEntries((line) => line.item?.list.name === 'artifacts' || namesBinFolder(line)),
];
