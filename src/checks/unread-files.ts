// The checks of the files that belong to no run: rule files that no tool reads, and build files that could not be parsed.
import { plural } from '../core/text/display';
import { basename, dirname } from '../core/text/paths';
import { isFixture } from '../paths/fixtures';
import type { UnparsedFile } from '../runs/project';
import { defineCheck } from './shared/check';
import { INCOMPLETE, UNREAD_FILE } from './shared/codes';
import { at, type Problem } from './shared/problem';

export const unreadRuleFiles = defineCheck({
  on: 'project',
  phase: 'files',
  codes: [UNREAD_FILE],
  async run({ project, unreadFiles }) {
    return (await unreadFiles()).map(({ file, message, isSure, move }) => ({
      ...at({ file }),
      code: 'unread-file',
      severity: isSure && !isFixture(project.root, dirname(file)) ? 'warning' : 'info',
      message,
      remedy: move && { kind: 'move', file, ...move },
      duplicateKey: `unread ${file}`,
    }));
  },
});

const GUESSED = 'The builds and packages that it describes were guessed, or not checked.';
const CURES: Readonly<Record<UnparsedFile['kind'], string>> = {
  malformed: `${GUESSED} Mend that, and check again.`,
  refused: `${GUESSED} Mend that, and check again.`,
  'crowded out': `${GUESSED} Check each part of the project alone, with --root.`,
  outside: 'Check that folder too.',
};
/** No run that ships is stated in such a file. A manifest.yml that is over the limits is not a deployment's. */
const SHIPS_NOTHING = /^(?:.*\.(?:[cm]?[jt]s|py)|[jt]sconfig.*\.json|settings(?:\.local)?\.json|manifest\.ya?ml)$/;

/** A tool may well read a file that IgnoreLens refuses, and then ship what nobody has checked. */
export function mayHideLeak(root: string, { file, kind }: UnparsedFile): boolean {
  if (kind === 'crowded out') return true;
  return kind === 'refused' && !SHIPS_NOTHING.test(basename(file)) && !isFixture(root, dirname(file));
}

function unparsedFile(root: string, unparsed: UnparsedFile): Problem<'incomplete'> {
  const { file, kind, cause, line } = unparsed;
  return {
    ...at({ file, line }),
    code: 'incomplete',
    severity: mayHideLeak(root, unparsed) ? 'warning' : 'info',
    message: `${cause} ${CURES[kind]}`,
    duplicateKey: `incomplete ${file}`,
    ...(kind === 'refused' && { paths: [file] }),
  };
}

/** The files that the project's limit has kept out are one finding. */
export function unparsedProblems(root: string, all: readonly UnparsedFile[]): Problem<'incomplete'>[] {
  const problems = all.filter(({ kind }) => kind !== 'crowded out').map((each) => unparsedFile(root, each));
  const crowdedOut = all.filter(({ kind }) => kind === 'crowded out');
  const [first, ...others] = crowdedOut;
  if (!first) return problems;
  const more = others.length ? ` That also holds for ${plural(others.length, 'other file')}.` : '';
  const together = unparsedFile(root, { ...first, cause: first.cause + more });
  return [...problems, { ...together, paths: crowdedOut.map(({ file }) => file) }];
}

export const unparsedBuildFiles = defineCheck({
  on: 'project',
  phase: 'files',
  codes: [INCOMPLETE],
  async run({ project, only, unparsedFiles }) {
    const problems = unparsedProblems(project.root, await unparsedFiles());
    return only === undefined ? problems : problems.map((each) => ({ ...each, home: { file: only } }));
  },
});
