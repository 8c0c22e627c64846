// The `include` and `exclude` of Cargo.toml.
import { cancelledBy, type Config, keeping, type ParsedFile, type PatternList } from '../../core/formats/config';
import type { Extras, Surroundings } from '../../core/formats/extras';
import { UNLISTED } from '../../core/syntax/rules';
import { type Field, fieldAt, textAt } from '../../core/text/fields/field';
import { ancestors, isBelow, join, relative, resolve } from '../../core/text/paths';
import { CARGO_MODES, DOT_FILES, TRACKED } from './dialect';

export const CARGO_MANIFEST = 'Cargo.toml';

const USUAL_READMES = ['README.md', 'README.txt', 'README'];

function listsIn(table: Field | undefined, hasInclude = !!fieldAt(table, 'include')?.items?.length): PatternList[] {
  const [include, exclude] = [fieldAt(table, 'include'), fieldAt(table, 'exclude')];
  return [
    ...(include?.items ? [{ name: 'include', field: include, mode: CARGO_MODES.include, allows: true }] : []),
    ...(exclude?.items
      ? [{ name: 'exclude', field: exclude, mode: CARGO_MODES.exclude, ...(hasInclude && cancelledBy('include')) }]
      : []),
  ];
}

export function isInherited(root: Field, key: string): boolean {
  return textAt(root, 'package', key, 'workspace') === 'true';
}

/** The manifest of the workspace that a package takes settings from. */
export async function workspaceOf<T extends Pick<ParsedFile, 'root'>>(
  root: Field,
  folder: string,
  parsed: (file: string) => Promise<T | undefined>,
): Promise<T | undefined> {
  const named = textAt(root, 'package', 'workspace');
  for (const above of named === undefined ? ancestors(folder) : [resolve(folder, named)]) {
    const manifest = await parsed(join(above, CARGO_MANIFEST));
    if (fieldAt(manifest?.root, 'workspace')) return manifest;
  }
  return undefined;
}

async function readmeOf(root: Field, { folder, kindAt }: Surroundings): Promise<string | undefined> {
  const field = fieldAt(root, 'package', 'readme');
  if (field?.text === 'true') return USUAL_READMES[0];
  if (field) return field.text === 'false' ? undefined : field.text;
  for (const name of USUAL_READMES) if ((await kindAt(join(folder, name))) === 'file') return name;
  return undefined;
}

async function fixedLines(root: Field, around: Surroundings): Promise<string[]> {
  const { folder } = around;
  const kept = [CARGO_MANIFEST, 'Cargo.lock', await readmeOf(root, around), textAt(root, 'package', 'license-file')];
  const paths = kept.flatMap((path) => (path ? [resolve(folder, path)] : [])).filter((path) => isBelow(folder, path));
  const packages = (await around.foldersWith([CARGO_MANIFEST])).map((path) => relative(folder, path));
  return [
    ...['target', ...packages.filter((path) => !path.startsWith('target/'))].map(
      (path) => `${keeping(path).slice(1)}/`,
    ),
    ...paths.map((path) => keeping(relative(folder, path))),
  ];
}

/** Without `include`, Cargo starts from the files that git would commit, provided that git tracks the manifest. */
async function startingPoint(around: Surroundings): Promise<Extras> {
  const index = await around.index();
  if (index ? !index.tracksFile : !around.isRepository) return { ignoreFiles: [], defaults: [DOT_FILES] };
  const tracked = (await index?.againstRules()) ?? [];
  return {
    always: ['.git'],
    defaults: tracked.map((path) => `${TRACKED}: ${relative(around.folder, path)}`),
    doubts: index ? [] : ['Git could not be asked which files it tracks'],
  };
}

async function extrasOf(root: Field, around: Surroundings): Promise<Extras> {
  const inherited = ['include', 'exclude'].filter((key) => isInherited(root, key));
  const from = inherited.length ? await workspaceOf(root, around.folder, around.config) : undefined;
  const [own, shared] = [fieldAt(root, 'package'), fieldAt(from?.root, 'workspace', 'package')];
  const hasInclude = !!fieldAt(inherited.includes('include') ? shared : own, 'include')?.items?.length;
  const start = hasInclude
    ? { ignoreFiles: [], unlisted: { name: 'include', line: UNLISTED } }
    : await startingPoint(around);
  return {
    ...start,
    always: [...(start.always ?? []), ...(await fixedLines(root, around))],
    doubts: [
      ...(start.doubts ?? []),
      ...(inherited.length && !from ? ["The workspace's Cargo.toml was not found"] : []),
    ],
    lists: listsIn(own, hasInclude),
    borrowed: from && { from, lists: listsIn(shared, hasInclude).filter(({ name }) => inherited.includes(name)) },
  };
}

export const cargoConfig: Config = {
  names: [CARGO_MANIFEST],
  syntax: 'TOML',
  mayHoldEntries: (text) => /(?:in|ex)clude\W+\[/.test(text),
  whyForeign: (root) => (fieldAt(root, 'package') ? undefined : 'it has no [package]'),
  lists: (root) => listsIn(fieldAt(root, 'package')),
  extras: extrasOf,
  slots(root) {
    const allows = !!fieldAt(root, 'package', 'include')?.items?.length;
    const name = allows ? CARGO_MODES.include : CARGO_MODES.exclude;
    return [{ keys: ['package', name], mode: name, allows }];
  },
};
