// Writes rules in any dialect, for a path, for a name, or for a glob in git's syntax. Each spelling that the dialect
// might accept is tried on synthetic paths, and the first that matches what is wanted and no look-alike is used.
import { literal, splitFolderMark } from '../syntax/rules';
import type { Probe } from './probe';
import { examplesOf, inNewFolder, NEW_NAME, newFileIn, newFilesBelow } from './synthetic-paths';

interface Spelling {
  readonly line: string;
  /** False where the format has no way to match this path alone. */
  readonly exact: boolean;
}

/**
 * A line cannot hold a line break, and an editor would turn a CR into one. So LF and CR are each written as the
 * narrowest range around them.
 */
function withoutLineBreaks(text: string): string {
  return text.replaceAll('\n', '[\t-\v]').replaceAll('\r', '[\f-\x0e]');
}

const ESCAPES: readonly ((text: string) => string)[] = [
  (text) => text.replace(/[\\*?[\]]|^[#!]| $/g, '\\$&'),
  (text) => text.replace(/[\\*?[\]{}()|+^$#!@]| $/g, '\\$&'),
  (text) => text.replace(/[*?[{}()|+$#,]|^\s|\s$/g, '[$&]'),
  (text) =>
    text
      .replace(/[\\*?[\]()|+^$#!@]/g, '\\$&')
      .replace(/[{}]|^\s|\s$/g, (char) => (char.trim() ? `\\${char}` : `[${char}]`)),
  (text) => text,
  (text) => text.replace(/[^\w./-]/gu, '?'),
];

function lookAlikes(path: string): string[] {
  const odd = [...path.matchAll(/[^\w/-]/gu)].slice(0, 12);
  const changed = odd.flatMap(({ index, 0: char }) =>
    ['x', ''].map((other) => path.slice(0, index) + other + path.slice(index + char.length)),
  );
  return [`${path}x`, `${path}.x`, ...changed].filter(
    (other) => other && !other.endsWith('/') && !other.includes('//') && !other.startsWith('/'),
  );
}

function firstFitting(
  probe: Probe,
  candidates: Iterable<string>,
  wanted: readonly string[],
  unwanted: readonly string[],
): Spelling | undefined {
  let loose: string | undefined;
  for (const line of candidates) {
    if (!wanted.every((path) => probe.ignores(line, path))) continue;
    if (!unwanted.some((path) => probe.ignores(line, path))) return { line, exact: true };
    loose ??= line;
  }
  return loose === undefined ? undefined : { line: loose, exact: false };
}

function* spellings(text: string, starts: readonly string[], ends: readonly string[]): Generator<string> {
  // On macOS git composes the names on disk before it matches them.
  const forms = new Set([text, text.normalize('NFC')]);
  for (const escape of ESCAPES) {
    for (const [form, start] of [...forms].flatMap((each) => starts.map((lead) => [each, lead]))) {
      // Behind a slash, a `#` or `!` means nothing.
      const body = withoutLineBreaks(start ? escape(`/${form}`).slice(1) : escape(form));
      for (const end of ends) yield start + (end ? body.replace(/\\ $/, ' ') : body) + end;
    }
  }
}

const FOLDER_ENDS = ['/', '/**', '/*', ''];
const inside = (path: string, isFolder: boolean): string[] => (isFolder ? newFilesBelow(path) : [path]);

/** A rule for exactly one path, given relative to the ignore file. */
export function ruleForPath(probe: Probe, path: string, isFolder: boolean): Spelling | undefined {
  const starts = probe.dialect.globPrefixes?.slice(0, 1) ?? ['/', '', './'];
  const candidates = [
    ...spellings(path, starts, isFolder ? FOLDER_ENDS : ['']),
    `^${literal(path)}${isFolder ? '/' : '$'}`,
  ];
  const others = [inNewFolder(path), ...lookAlikes(path)].flatMap((other) => inside(other, isFolder));
  return firstFitting(probe, candidates, inside(path, isFolder), others);
}

/** A rule for this name at any depth. */
export function ruleForName(probe: Probe, name: string, isFolder: boolean): Spelling | undefined {
  const candidates = spellings(
    name,
    probe.dialect.globPrefixes?.slice(1) ?? ['', '**/'],
    isFolder ? FOLDER_ENDS : [''],
  );
  const asRegex =
    probe.dialect.regex && !probe.dialect.globPrefixes ? [`(^|/)${literal(name)}${isFolder ? '/' : '$'}`] : [];
  const wanted = [name, inNewFolder(name)].flatMap((path) => inside(path, isFolder));
  return firstFitting(
    probe,
    [...asRegex, ...candidates],
    wanted,
    lookAlikes(name).flatMap((other) => inside(other, isFolder)),
  );
}

/** One name, escaped to stand inside a pattern. */
export function escapedName(probe: Probe, name: string, atLineStart: boolean): string {
  if (/^[\w-]+(?:\.[\w-]+)*$|^\.[\w.-]+$/.test(name)) return name;
  const lead = atLineStart ? '' : inNewFolder('');
  const unwanted = lookAlikes(name).map((other) => lead + other);
  return firstFitting(probe, spellings(name, [lead], ['']), [lead + name], unwanted)?.line.slice(lead.length) ?? name;
}

/** The line without its `!` and its anchoring and folder slashes. */
export function bodyOf(line: string): string {
  return line
    .trim()
    .replace(/^!/, '')
    .replace(/^\.?\//, '')
    .replace(/\/$/, '');
}

/** Whether a line in git's syntax has a wildcard. The ranges that stand for a line break do not count. */
export function hasWildcard(line: string): boolean {
  return /[*?[]/.test(line.replace(/\\.|\[(?:\t-\v|\f-.)\]/g, ''));
}

/** The path that a line names, if it has no wildcard. */
export function literalPath(line: string): string | undefined {
  const body = bodyOf(line.replace(/\\ $/, '\\ /'));
  return !body || /[*?[{]/.test(body.replace(/\\./g, '')) ? undefined : body.replace(/\\(.)/g, '$1');
}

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
