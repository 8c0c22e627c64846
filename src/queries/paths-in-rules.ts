// The paths in an ignore file's lines, for the editor: completions while one is typed, and links to those that exist.
import type { Probe } from '../core/lines/probe';
import type { ReadLine } from '../core/lines/reader';
import { escapedName, literalPath } from '../core/lines/spelling';
import { join, resolve } from '../core/text/paths';
import type { Subject } from '../workspace/sources/subject';
import { probeOf } from './count';
import { extensionsAfter, type Stem, stemOf } from './extensions';
import { effectsInWords } from './report-words';

const MOST_COMPLETIONS = 2000;

interface Completion {
  readonly name: string;
  readonly insert: string;
  readonly isFolder: boolean;
  /** For an extension, what the finished line would do. Extensions are ordered by how many files they act on. */
  readonly counts?: string;
}

export interface Completions {
  /** The column from which the name is replaced. */
  readonly start: number;
  /** There are too many completions to give them all, so the editor must ask again as more is typed. */
  readonly partial?: boolean;
  readonly items: readonly Completion[];
}

export interface PathLink {
  readonly line: number;
  readonly path: string;
  readonly isFolder: boolean;
}

/**
 * The path as the disk stores it. On macOS git's rules have composed Unicode, and the disk may hold the names
 * decomposed.
 */
function asStored({ tree, root, context }: Subject, named: string): string {
  if (!context.precompose) return named;
  const stored: string[] = [];
  for (const name of named.split('/')) {
    const isThere = tree.kindAt(resolve(root, [...stored, name].join('/')));
    stored.push(isThere ? name : name.normalize('NFD'));
  }
  return stored.join('/');
}

async function extensionCompletions(subject: Subject, probe: Probe, stem: Stem, start: number): Promise<Completions> {
  const { extensions, partial } = await extensionsAfter(subject, probe, stem);
  const lead = stem.text.slice(start);
  const items = extensions.map(({ name, escaped, effects, negated }) => ({
    name: lead + name,
    insert: lead + escaped,
    isFolder: false,
    counts: effectsInWords(effects, { negated, isShipping: false }),
  }));
  return { start, items, partial };
}

/**
 * The names that may follow what has been typed on a line. After `*.` it gives extensions, which take a walk to find.
 */
export function completions(subject: Subject, line: number, typed: string): Completions | Promise<Completions> {
  const { tree, format } = subject;
  const [, marks, prefix = '', folderText = ''] = /^(\s*!*)(\w*glob:)?(.*\/)?/s.exec(typed) ?? [];
  const start = marks.length + prefix.length + folderText.length;
  const probe = probeOf(subject, prefix.slice(0, -1) || subject.lines.findLast((each) => each.line <= line)?.mode);
  const stem = stemOf(line, typed);
  if (stem && probe.rules(`${stem.text}*`).length) return extensionCompletions(subject, probe, stem, start);
  const folderPath = /^\.?\/?$/.test(folderText) ? '' : literalPath(folderText);
  const folder =
    folderPath === undefined || typed.startsWith('#')
      ? undefined
      : tree.folderAt(resolve(subject.root, asStored(subject, folderPath)));
  if (!folder) return { start, items: [] };
  const begun = typed.slice(start).replaceAll('\\', '').toLowerCase();
  const all = [
    ...folder.folders.map(({ name, kind }) => ({ id: name, isFolder: kind === 'folder' })),
    ...folder.files.map((id) => ({ id, isFolder: false })),
  ];
  const named = all
    .map(({ id, isFolder }) => ({ name: tree.names.texts[id], isFolder }))
    .filter(({ name }) => !format.dialect.view.unseen.includes(name));
  const fitting =
    named.length > MOST_COMPLETIONS ? named.filter(({ name }) => name.toLowerCase().startsWith(begun)) : named;
  const items = fitting.slice(0, MOST_COMPLETIONS).map(({ name, isFolder }) => ({
    name,
    isFolder,
    insert: escapedName(probe, name, start === 0) + (isFolder ? '/' : ''),
  }));
  return { start, items, partial: fitting !== named };
}

function pathNamedBy({ text, reading }: ReadLine): string | undefined {
  if ('include' in reading) return reading.include.path;
  return 'mode' in reading || !reading.length ? undefined : literalPath(text.replace(/^\w*glob:/, ''));
}

/** The rules that name one existing path, and the lines that include a file. */
export function pathLinks(subject: Subject): PathLink[] {
  return subject.lines.flatMap((each) => {
    const named = pathNamedBy(each);
    const path = named && join(subject.root, asStored(subject, named));
    const kind = path && subject.tree.kindAt(path);
    return kind ? [{ line: each.line, path, isFolder: kind === 'folder' }] : [];
  });
}
