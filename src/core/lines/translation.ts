// Says a rule in git's syntax in another dialect. Each likely spelling is tried on synthetic paths, and git's verdicts decide.
import { literal, splitFolderMark } from '../syntax/rules';
import type { Probe } from './probe';
import { examplesOf, inNewFolder, NEW_NAME, newFileIn, newFilesBelow } from './synthetic-paths';

const ANY_FOLDERS = '**/';

function regexOfGlob(body: string): string {
  const pieces: Readonly<Record<string, string>> = { '**/': '(.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };
  return body.replace(/\*\*\/|\*\*|\[[^\]]+\]|\\?./gs, (piece) =>
    piece.startsWith('[') && piece.length > 1
      ? piece.replace('[!', '[^')
      : (pieces[piece] ?? literal(piece.replace(/^\\/, ''))),
  );
}

function* translationsOf(glob: string, target: Probe): Generator<string> {
  const { dialect } = target;
  const { on, body: marked } = splitFolderMark(glob);
  const floats = !marked.includes('/') || marked.startsWith(ANY_FOLDERS);
  const body = marked.replace(/^\/|^\*\*\//, '');
  const [anchored, floating] = dialect.globPrefixes ?? [];
  const starts = floats ? [floating ?? '', ANY_FOLDERS] : [anchored ?? '', '/', './'];
  // Where a slash at the end does not keep a line to folders, it would only mislead.
  const folderEnds = target.ignores(`${NEW_NAME}/`, NEW_NAME) ? ['', '/**'] : ['/', '/**', '/*', ''];
  const ends = on === 'folder' ? folderEnds : [''];
  for (const text of new Set([body, body.replaceAll('[!', '[^'), body.replace(/[{}()+@]/g, '\\$&')]))
    for (const start of starts) for (const end of ends) yield start + text + end;
  if (dialect.regex) yield `${floats ? '(^|/)' : '^'}${regexOfGlob(body)}${on === 'folder' ? '/' : '(/|$)'}`;
}

/** Paths that resemble an example, to find the edges of what git's rule matches. */
function nearMisses(path: string): string[] {
  return [
    inNewFolder(path),
    `${path}x`,
    `x${path}`,
    path.replace(NEW_NAME, newFileIn(NEW_NAME)),
    path.replace('.', 'x'),
  ];
}

/**
 * Translates a glob in git's syntax into a line of another dialect that ignores no more than the glob does. It takes
 * the first spelling that ignores as much, or failing that all the files, or all the folders, that the glob names. Few
 * dialects can tell a folder from a file of the same name, so that difference is not tested.
 */
export function translated(git: Probe, glob: string, target: Probe): string | undefined {
  const examples = git.rules(glob).flatMap(examplesOf);
  const names = [...new Set(examples.flatMap(({ path }) => [path, ...nearMisses(path)]))];
  const files = glob.endsWith('/') ? [] : names;
  const inFolders = names.flatMap(newFilesBelow);
  const hidden = new Set([NEW_NAME, ...files, ...inFolders].filter((path) => git.ignores(glob, path)));
  const unwanted = [NEW_NAME, ...files, ...inFolders].filter((path) => !hidden.has(path));
  const candidates = [...translationsOf(glob, target)];
  for (const paths of [[...files, ...inFolders], files, inFolders]) {
    const wanted = paths.filter((path) => hidden.has(path));
    const fits = (line: string): boolean =>
      wanted.every((path) => target.ignores(line, path)) && !unwanted.some((path) => target.ignores(line, path));
    const line = wanted.length ? candidates.find(fits) : undefined;
    if (line) return line;
  }
  return undefined;
}
