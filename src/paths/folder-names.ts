// The names that tools give their folders, and what evidence each needs. Most come from the table of ecosystems.
import { withWildcards } from '../core/syntax/rules';
import { addTo, words } from '../core/text/lists';
import { CACHE, DEPENDENCIES, type Ecosystem, type Fact, OUTPUT, PROVIDERS, REPORT } from './ecosystems/ecosystem';
import { ECOSYSTEMS, LITTER } from './ecosystems/table';

/** `local` is what one machine keeps for itself: logs, uploads, and the state of an editor or a command. */
export type ToolCategory = 'dependency' | 'output' | 'cache' | 'local';

export interface FolderName {
  /** A glob whose only wildcard is the star. */
  readonly name: string;
  readonly category: ToolCategory;
  /**
   * What shows that a folder of this name is the tool's:
   * - `name`: nothing more
   * - `manifest or rule`: a manifest beside it, or a rule that ignores it
   * - `manifest`: only the manifest will do
   * - `never`: builds write there, but often among source
   */
  readonly shownBy: 'name' | 'manifest or rule' | 'manifest' | 'never';
  /** The folders between the manifest and this one. */
  readonly within?: readonly string[];
  /** Each expression must match a name in the manifest's folder. */
  readonly beside?: readonly RegExp[];
  /** The manifest counts only if a name in the folder itself matches this. */
  readonly signs?: RegExp;
  /** Many teams commit such a folder on purpose, as they do vendored or generated code. */
  readonly isOftenCommitted?: boolean;
}

const CATEGORY_OF_HOLDS: ReadonlyMap<string, ToolCategory> = new Map([
  [DEPENDENCIES, 'dependency'],
  [PROVIDERS, 'dependency'],
  [OUTPUT, 'output'],
  [REPORT, 'output'],
  [CACHE, 'cache'],
]);

/** The manifest of a package in any language. */
export const MANIFEST =
  /^(?:package\.json|pyproject\.toml|setup\.py|requirements\.txt|Cargo\.toml|pom\.xml|composer\.json|go\.mod)$/;

function ofFact({ pattern, holds, beside, contentTest }: Fact, ecosystem?: Ecosystem): FolderName[] {
  if (!pattern.endsWith('/')) return [];
  const within = pattern.split('/').filter(Boolean);
  const [name] = within.splice(-1);
  const category = CATEGORY_OF_HOLDS.get(holds) ?? 'local';
  const isDistinctive = !pattern.startsWith('/') || (name.startsWith('.') && !within.length);
  if (isDistinctive || !ecosystem) return [{ name, category, shownBy: 'name' }];
  const manifests = [ecosystem.manifest, ecosystem.alongWith ?? [], beside ?? []].flat();
  return [{ name, category, shownBy: 'manifest', within, beside: manifests, signs: contentTest?.signs }];
}

function rows(category: ToolCategory, shownBy: FolderName['shownBy'], names: string, beside = MANIFEST): FolderName[] {
  return words(names).map((name) => ({ name, category, shownBy, beside: [beside] }));
}

function oftenCommitted(names: readonly FolderName[]): FolderName[] {
  return names.map((name) => ({ ...name, isOftenCommitted: true }));
}

// prettier-ignore
const FOLDER_NAMES: readonly FolderName[] = [
  ...ECOSYSTEMS.flatMap((ecosystem) => ecosystem.facts.flatMap((fact) => ofFact(fact, ecosystem))),
  ...LITTER.flatMap((fact) => ofFact(fact)),
  // No rule is suggested for the rest, as they are often committed, or belong to no one ecosystem.
  ...rows('dependency', 'name', 'site-packages jspm_packages'),
  ...oftenCommitted(rows('dependency', 'manifest or rule', 'vendor', /^(?:composer\.json|go\.(?:mod|work)|Gemfile|Cargo\.toml)$/)),
  ...rows('dependency', 'manifest or rule', 'venv', /^(?:pyproject\.toml|requirements\.txt)$/),
  ...rows('dependency', 'manifest or rule', 'Pods', /^Podfile$/),
  ...rows('dependency', 'manifest', 'deps', /^mix\.exs$/),
  ...rows('output', 'name', 'dist _build _site storybook-static'),
  ...oftenCommitted(rows('output', 'name', 'gen _gen *generated* autogen codegen paraglide')),
  ...rows('output', 'manifest or rule', 'dist-* build out out-tsc target obj coverage'),
  ...rows('output', 'never', 'bin'),
  ...oftenCommitted(rows('output', 'never', 'output es esm cjs umd public static site www')),
  ...rows('cache', 'manifest or rule', 'cache'),
  ...rows('local', 'manifest or rule', 'tmp temp log logs upload uploads'),
];

const BY_NAME = new Map<string, FolderName[]>();
for (const row of FOLDER_NAMES) addTo(BY_NAME, row.name, row);
const WITH_STAR = [...BY_NAME.keys()]
  .filter((name) => name.includes('*'))
  .map((name) => ({ name, pattern: new RegExp(`^${withWildcards(name, { '*': '.*' })}$`) }));

/** What a folder of this name may be. */
export function meaningsOf(name: string): readonly FolderName[] {
  return BY_NAME.get(name) ?? BY_NAME.get(WITH_STAR.find(({ pattern }) => pattern.test(name))?.name ?? '') ?? [];
}

/**
 * Whether a build may write into a folder of this name, for when only the name is known, as for a folder that is not
 * there yet. A name that only one ecosystem uses does not count.
 */
export function mayBeBuiltInto(name: string): boolean {
  return meaningsOf(name).some(({ category, shownBy }) => category !== 'dependency' && shownBy !== 'manifest');
}

/** Whether many builds keep their output under this name. */
export function isUsualOutput(name: string): boolean {
  return meaningsOf(name).some(
    ({ category, shownBy, isOftenCommitted }) => category === 'output' && shownBy !== 'manifest' && !isOftenCommitted,
  );
}

/** Whether the name alone shows that a tool has made the folder, and that nobody commits it. */
export function isToolsOwnName(name: string): boolean {
  return meaningsOf(name).some(({ shownBy, isOftenCommitted }) => shownBy === 'name' && !isOftenCommitted);
}

/** Nothing of the project's own lies in a folder of such a name, so a search need not even list it. */
export const FOREIGN_FOLDERS: readonly string[] = [
  '.git',
  ...FOLDER_NAMES.filter(({ category, shownBy }) => category === 'dependency' && shownBy === 'name').map(
    ({ name }) => name,
  ),
];
