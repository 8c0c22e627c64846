// The checks for npm's packages and for vsce.
import { type Check, defineCheck } from '../../checks/shared/check';
import { INVERTED_NEGATION } from '../../checks/shared/codes';
import { atAnyDepth, entriesInForce, isBareExclusion } from '../../checks/shared/entries';
import type { Line } from '../../checks/shared/inspection';
import { at, type Problem } from '../../checks/shared/problem';
import { guess, respelt, widened } from '../../checks/shared/rewrites';
import { type RunContext, runTitle, shown } from '../../checks/shared/run-context';
import { namesBinFolder, unmatchedEntries } from '../../checks/unmatched-entries';
import { bodyOf } from '../../core/lines/spelling';
import { plural, quote } from '../../core/text/display';
import { entriesAt, type Field, fieldAt } from '../../core/text/fields/field';
import { dirname, isBelow, join, segments } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { mayBeBuiltInto } from '../../paths/folder-names';
import { GIT } from '../git/index';

/** vsce puts a `!` of its own before each entry, and a pattern that starts with `!!` matches all other files. */
const invertedExclusions = defineCheck({
  on: 'line',
  phase: 'allow-list',
  only: 'configs',
  codes: [INVERTED_NEGATION],
  run(inspection) {
    return entriesInForce(inspection, true)
      .filter(({ text, counts }) => text.startsWith('!') && counts?.removed)
      .map((line) => ({
        line: line.line,
        code: 'inverted-negation',
        severity: 'warning',
        message: `For ${inspection.format.tool}, a "!" entry ships everything that does not match it. This one adds ${plural(line.counts?.removed ?? 0, 'file')} and leaves none out.`,
        fixes: [guess(respelt(line))],
      }));
  },
});

const releaseDifferences = defineCheck({
  on: 'line',
  phase: 'allow-list',
  only: 'configs',
  codes: [
    {
      code: 'npm-release',
      severity: 'info',
      summary:
        'npm 11 and 12 would ship different files because of this entry, and the project does not say which it uses.',
    },
  ],
  async run(inspection) {
    const differences = await inspection.variantDifferences();
    return inspection.lines.flatMap((line): Problem<'npm-release'>[] => {
      const difference = differences.get(line.line);
      if (!difference) return [];
      const { tool, files, sample, isShipped } = difference;
      const message = `${tool} reads ${quote(line.text)} differently from npm 11, and ${isShipped ? 'ships' : 'leaves out'} ${plural(files, 'more file')}, such as ${quote(sample)}. The project does not say which npm it uses.`;
      return [
        {
          line: line.line,
          code: 'npm-release',
          severity: 'info',
          message,
          fixes: isShipped && isBareExclusion(line) ? [widened(line, atAnyDepth(line))] : [],
        },
      ];
    });
  },
});

/** A package's build often makes these paths, though their names do not mark them as output. */
const OFTEN_BUILT =
  /^(?:libs?|types?|typings|typesversions|prebuilds|bundles?|index\..*|.*\.d\.[cm]?ts|.*\.(?:map|node|wasm))$/i;

const BUILD_SCRIPT = /build|compile|bundle|prepack|prepare|prepublish|dist/i;

/** Whether a script of the package may build what an entry of `files` names, or the package may yet get a program. */
function mayBeMadeLater(line: Line, manifest: Field | undefined): boolean {
  const isOutput = (name: string): boolean => mayBeBuiltInto(name) || OFTEN_BUILT.test(name);
  const hasBuild = entriesAt(manifest, 'scripts').some(([name]) => BUILD_SCRIPT.test(name));
  return (
    (hasBuild && segments(bodyOf(line.text)).some(isOutput)) || (namesBinFolder(line) && !fieldAt(manifest, 'bin'))
  );
}

/** The .gitignore files of templates that are published without them. */
async function strippedGitignores({ run, project, verdict, isTemplate }: RunContext): Promise<string[]> {
  // Only the packers that have a `release` strip the file. vsce and Yarn 1 have none.
  if (!run.release || run.isDoubtful) return [];
  const stripped: string[] = [];
  for (const file of project.filesNamed(GIT.names[0])) {
    const folder = dirname(file);
    if (!isBelow(run.folder, folder) || isFixture(run.folder, folder) || !(await isTemplate(folder))) continue;
    const isPublished = project.disk.namesIn(folder).some((name) => !verdict(join(folder, name)).ignored);
    if (isPublished && verdict(file).ignored) stripped.push(file);
  }
  return stripped;
}

const strippedFiles = defineCheck({
  on: 'run',
  phase: 'advice',
  codes: [
    {
      code: 'stripped-file',
      severity: 'info',
      summary:
        'A package holds a project template whose .gitignore will be missing, because npm strips that file when it publishes.',
    },
  ],
  async run(context) {
    return (await strippedGitignores(context)).map((file) => ({
      ...at({ file }),
      code: 'stripped-file',
      severity: 'info',
      message: `${runTitle(context)} publishes the folder of ${shown(context, file)} without it, so projects made from this template get none. Name it "_gitignore", and rename it when the template is copied.`,
      duplicateKey: `stripped ${file}`,
    }));
  },
});

export const npmChecks: readonly Check[] = [
  invertedExclusions,
  releaseDifferences,
  unmatchedEntries(mayBeMadeLater),
  strippedFiles,
];
