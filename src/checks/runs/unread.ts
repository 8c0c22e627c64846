import { plural } from '../../core/text/display';
import { basename, dirname } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import type { UnparsedFile } from '../../runs/project';
import type { UnreadFile } from '../../runs/run';
import { type Problem, WHOLE_FILE } from '../problem';
import { at } from './facts';

/** `root` is the project's. */
export function unreadFile(root: string, { file, message, isSure, move }: UnreadFile): Problem {
  return {
    file,
    ...WHOLE_FILE,
    code: 'unread-file',
    severity: isSure && !isFixture(root, dirname(file)) ? 'warning' : 'info',
    message,
    remedy: move && { kind: 'move', file, ...move },
    about: `unread ${file}`,
  };
}

const GUESSED = 'The builds and packages that it describes were guessed, or not checked.';
const CURES: Readonly<Record<UnparsedFile['kind'], string>> = {
  malformed: `${GUESSED} Mend that, and check again.`,
  refused: `${GUESSED} Mend that, and check again.`,
  'crowded out': `${GUESSED} Check each part of the project alone, with --root.`,
  outside: 'Check that folder too.',
};
/** Nothing is shipped on the word of these. A manifest.yml that is too large for Cloud Foundry's is some other tool's. */
const SHIPS_NOTHING = /^(?:.*\.(?:[cm]?[jt]s|py)|[jt]sconfig.*\.json|settings(?:\.local)?\.json|manifest\.ya?ml)$/;

/** Its tool may well read a file that we refuse, and then ship what nobody has checked. */
export function mayHideLeak(root: string, { file, kind }: UnparsedFile): boolean {
  if (kind === 'crowded out') return true;
  return kind === 'refused' && !SHIPS_NOTHING.test(basename(file)) && !isFixture(root, dirname(file));
}

function unparsedFile(root: string, unparsed: UnparsedFile): Problem {
  const { file, kind, cause, line } = unparsed;
  return {
    ...at({ file, line }),
    code: 'incomplete',
    severity: mayHideLeak(root, unparsed) ? 'warning' : 'info',
    message: `${cause} ${CURES[kind]}`,
    about: `incomplete ${file}`,
    ...(kind === 'refused' && { paths: [file] }),
  };
}

/** The files that the project's limit has kept out are one finding. */
export function unparsedFiles(root: string, all: readonly UnparsedFile[]): Problem[] {
  const problems = all.filter(({ kind }) => kind !== 'crowded out').map((each) => unparsedFile(root, each));
  const crowdedOut = all.filter(({ kind }) => kind === 'crowded out');
  const [first, ...others] = crowdedOut;
  if (!first) return problems;
  const more = others.length ? ` That also holds for ${plural(others.length, 'other file')}.` : '';
  const together = unparsedFile(root, { ...first, cause: first.cause + more });
  return [...problems, { ...together, paths: crowdedOut.map(({ file }) => file) }];
}
