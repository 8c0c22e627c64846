// How each release of npm, pnpm, Yarn 4 and Bun reads package.json when it packs a package.
import type { Extras, ListedLine } from '../../core/formats/extras';
import type { Format } from '../../core/formats/format';
import { cleanPath } from '../../core/syntax/rules';
import { type Json, objectOf, strings } from '../../core/text/json';
import { programsOf } from '../../runs/package-json';
import { npm } from './dialect';
import { type KindAt, readingPackage } from './package-reading';

interface Packer {
  readonly tool: string;
  readonly release?: string;
  /** The lines that `files` stands for. They follow a `*`, and a deeper ignore file outranks them. */
  readonly list: (entries: readonly string[], kindAt: KindAt) => ListedLine[];
  /**
   * - `asWritten`: `main` is a `!` line, which `./` spoils
   * - `cleaned`: a `!` line that works, and so opens its whole folder
   * - `alone`: that one file is added
   */
  readonly main: 'asWritten' | 'cleaned' | 'alone' | 'never';
  /** What this packer never packs, although npm 11 does. */
  readonly drops?: (json: Json) => string[];
  /** The packer has a matcher of its own. Only its reading of package.json is modelled. */
  readonly isApproximate?: boolean;
}

/** npm-packlist 10 turns each entry into a `!` line. */
function asIgnoreLines(entries: readonly string[], kindAt: KindAt): ListedLine[] {
  const [lines, named, inSubfolders]: ListedLine[][] = [[], [], []];
  for (const [index, listed] of entries.entries()) {
    const atTop = (line: string): ListedLine => ({ index, folder: '', line });
    const entry = listed.replace(/^\.\//, '/').replace(/\/\*$/, '/**');
    const kind = kindAt(entry.replace(/^!+/, ''));
    if (kind === 'file') named.unshift(atTop(`!${entry}`));
    else if (kind !== 'link') lines.push(atTop(`!${entry}`), ...(kind ? [atTop(`!${entry}/**`)] : []));
    // A folder that is not built yet will be taken whole. Until the folder exists, this line matches nothing.
    if (!kind && !/[*?[{(]/.test(entry)) lines.push(atTop(`cased: !${entry}/**`));
    // npm hands a listed file down to the folder that holds it, but only one level.
    const [folder, name, deeper] = entry.replace(/^\//, '').split('/');
    if (kind === 'file' && name && !deeper && !entry.startsWith('!'))
      inSubfolders.push({ index, folder, line: `!${name}` });
  }
  return [...lines, ...named, ...inSubfolders];
}

interface GlobReading {
  /** Which entries without a slash match at any depth. */
  readonly floating: 'none' | 'negations' | 'all';
  readonly namedFileBeatsNestedRules: boolean;
}

/** To the glob package, `a/**` also matches a file named `a`, unless `a` is a wildcard or comes right after `**`. */
const NAME_AND_CONTENTS = /(?:^|(?<!\*\*)\/)[^*?[(/]+\/\*\*$/;

/** Each entry is a glob from the package's folder, and a folder that it matches is taken whole. */
function asGlobs({ floating, namedFileBeatsNestedRules }: GlobReading): Packer['list'] {
  return (entries, kindAt) => {
    const [lines, last]: ListedLine[][] = [[], []];
    for (const [index, entry] of entries.entries()) {
      const [isNegated, written] = [entry.startsWith('!'), entry.replace(/^!+/, '').replace(/\/+$/, '')];
      const path = written.replace(/^\.?\//, '');
      const glob = NAME_AND_CONTENTS.test(path) ? path.replace(/\/\*\*$/, '') : path;
      const mayFloat = floating === 'all' || (floating === 'negations' && isNegated);
      const start = `cased: ${isNegated ? '' : '!'}/${mayFloat && !written.includes('/') ? '**/' : ''}`;
      for (const end of glob && glob !== '.' ? ['', '/**'] : [])
        lines.push({ index, folder: '', line: start + cleanPath(glob) + end });
      const [folder, name, deeper] = path.split('/');
      if (namedFileBeatsNestedRules && !isNegated && name && !deeper && kindAt(path) === 'file')
        last.push({ index, folder, line: `!${name}` });
    }
    return [...lines, ...last];
  };
}

function droppedByNpm12(json: Json): string[] {
  const patches = strings(Object.values(objectOf(json.patchedDependencies))).map((path) => cleanPath(`/${path}`));
  return ['/npm-shrinkwrap.json', '/bun.lock', '/.npm-extension.mjs', '/.npm-extension.cjs', ...patches];
}

const PACKERS = {
  'npm 11': { tool: 'npm', release: 'npm-packlist 10.0.4', list: asIgnoreLines, main: 'asWritten' },
  'npm 12': {
    tool: 'npm 12',
    release: 'npm-packlist 11.3.2',
    list: asGlobs({ floating: 'none', namedFileBeatsNestedRules: false }),
    main: 'asWritten',
    drops: droppedByNpm12,
  },
  'pnpm 10': {
    tool: 'pnpm',
    list: asGlobs({ floating: 'none', namedFileBeatsNestedRules: true }),
    main: 'cleaned',
    isApproximate: true,
  },
  'pnpm 11': { tool: 'pnpm', list: asIgnoreLines, main: 'cleaned', isApproximate: true },
  'Yarn 4': {
    tool: 'Yarn',
    list: asGlobs({ floating: 'all', namedFileBeatsNestedRules: true }),
    main: 'alone',
    isApproximate: true,
  },
  Bun: {
    tool: 'Bun',
    list: asGlobs({ floating: 'negations', namedFileBeatsNestedRules: true }),
    main: 'never',
    drops: () => ['.env.production', 'bunfig.toml', '/bun.lock'],
    isApproximate: true,
  },
} as const satisfies Record<string, Packer>;

export type PackerId = keyof typeof PACKERS;

/** The rules that npm puts last, so that no ignore file can undo them. */
const STRICT = [
  '!/package.json',
  ...['readme', 'copying', 'license', 'licence'].map((name) => `!/${name}{,.*[^~$]}`),
  ...'/node_modules .npmrc /package-lock.json /yarn.lock /pnpm-lock.yaml /bun.lockb'.split(' '),
];

function extrasOf(id: PackerId, json: Json, kindAt: KindAt): Extras {
  const packer: Packer = PACKERS[id];
  const hasFiles = Array.isArray(json.files);
  const cleaned = (path: string): string => cleanPath(`/${path}`).slice(1);
  // pnpm 10 mends a leading `./` only along with `files`.
  const style = id === 'pnpm 10' && !hasFiles ? 'asWritten' : packer.main;
  const mains = style === 'never' ? [] : [...strings(json.browser), ...strings(json.main)];
  const entryPoints = [...(style === 'asWritten' ? mains : mains.map(cleaned)), ...programsOf(json).map(cleaned)];
  const negations = entryPoints.map((path) => `!/${path}`);
  const opensFolders = style === 'asWritten' || style === 'cleaned';
  const strict = [...STRICT, ...(packer.drops?.(json) ?? []), ...(opensFolders ? negations : []), 'parent: .git'];
  return {
    unlisted: hasFiles ? { name: 'files', line: '*' } : undefined,
    listed: hasFiles ? packer.list(strings(json.files), kindAt) : [],
    last: strict,
    always: opensFolders ? [] : negations,
    replacesTopFiles: hasFiles ? 'package.json has a "files" field' : undefined,
  };
}

export const PACKER_READINGS = Object.fromEntries(
  (Object.keys(PACKERS) as PackerId[]).map((id) => [
    id,
    readingPackage(npm, { read: (json, kindAt) => extrasOf(id, json, kindAt) }),
  ]),
) as Readonly<Record<PackerId, ReturnType<typeof readingPackage>>>;

export function toolOfPacker(id: PackerId): string {
  return PACKERS[id].tool;
}

/** npm's format, as the given packer reads it. */
export function packedBy(id: PackerId, format: Format): Format {
  const { tool, release, isApproximate }: Packer = PACKERS[id];
  return {
    ...format,
    ...PACKER_READINGS[id],
    tool,
    title: tool,
    release,
    confidence: isApproximate ? 'approximate' : format.confidence,
  };
}
