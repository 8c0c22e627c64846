// Goes through a project, recognises its ecosystems, and says what no commit should hold.
import type { Folder } from '../../../core/engine/tree';
import { quotedPath } from '../../../core/text/display';
import { basename, contains, isBelow, join, relative, segments } from '../../../core/text/paths';
import { Categories, markerIn, namesOf } from '../../../paths/category';
import {
  type ContentTest,
  type Ecosystem,
  type Fact,
  type JsonValue,
  OUTPUT,
} from '../../../paths/ecosystems/ecosystem';
import { ECOSYSTEMS, LITTER } from '../../../paths/ecosystems/table';
import { isFixture } from '../../../paths/fixtures';
import { isToolsOwnName } from '../../../paths/folder-names';
import { isPlaceholder } from '../../../paths/likely-names';
import { locationInWords } from '../../../runs/run';
import { madeParts, programsIn, type SearchedProject } from './contents';
import { jsonValuesOf, type NamedFolder, namedFolders } from './settings';

export const LITTER_GROUP = 'System and editor files';
export const SECRETS_GROUP = 'Secrets';
const MARKED_GROUP = 'Made by tools';

const EXAMPLE_ENV = /^\.env[.-](?:example|sample|template|dist)$/;
/** What looks installed or built in such a folder is what the tests are run on. */
const TEST_INPUT = /^_*(?:fixtures?|test[-_]?data)_*$/i;
/** Each of a project's builds may name a subfolder of such a folder, so the rule is for the whole folder. */
const HOME_OF_BUILDS = /^(?:dist|out-tsc)$/;
/** A build often writes into such a folder, among files that someone wrote. */
const SHARED_FOLDER = /^(?:public|static|www|wwwroot|web|assets|resources|docs|src|app|js|scripts)$/i;
/** The files and folders that their name alone gives away, with or without a manifest. */
const KNOWN_BY_NAME = [
  ...ECOSYSTEMS.flatMap(({ name, facts }) =>
    facts.filter(({ pattern }) => !pattern.startsWith('/')).map((fact) => ({ group: name, fact })),
  ),
  ...LITTER.map((fact) => ({ group: LITTER_GROUP, fact })),
];

/** Something that is not to be committed. */
export interface Disposable {
  readonly group: string;
  readonly holds: string;
  /** The folder that the pattern is relative to. */
  readonly folder: string;
  /** A glob in git's syntax, or a path from the folder. The path of a folder ends in a slash. */
  readonly pattern: { readonly glob: string } | { readonly path: string };
  /** A rule is worthwhile even if the path is not there yet. */
  readonly isExpected: boolean;
  readonly mayBeData?: boolean;
  readonly ending?: string;
}

const ENV_FILE: Omit<Disposable, 'folder'> = {
  group: SECRETS_GROUP,
  holds: 'settings that are often secret',
  pattern: { glob: '.env' },
  isExpected: true,
  mayBeData: true,
};

interface Manifest {
  readonly ecosystem: Ecosystem;
  readonly folder: string;
  readonly names: readonly string[];
  readonly text: string;
  /** Read only for an ecosystem that has a `ManifestTest`. */
  readonly values: readonly JsonValue[];
  readonly isOutermost: boolean;
  /** False for a fixture, and for a part of another project. For those, only what is on disk counts. */
  readonly isBuiltHere: boolean;
}

function isExpected({ isExpected: when, isAtTop }: Fact, manifest: Manifest): boolean {
  if (!when || !manifest.isBuiltHere || (isAtTop && !manifest.isOutermost)) return false;
  if (when instanceof RegExp) return when.test(manifest.text);
  return when === true || when(manifest.values);
}

class Search {
  readonly disposables: Disposable[] = [];
  /** For each folder that the settings name and that gets no rule, the reason. */
  readonly notes = new Map<string, string>();
  private readonly madeFolders = new Set<string>();
  private readonly categories: Categories;

  constructor(
    private readonly disk: SearchedProject,
    private readonly root: string,
    private readonly isIgnored: (folder: string) => boolean,
  ) {
    this.categories = new Categories(disk.tree, root);
  }

  /** `above` holds the ecosystems of the folders that this one lies in. */
  async visit(node: Folder, folder: string, above: readonly Ecosystem[]): Promise<void> {
    const { tree } = this.disk;
    const names = namesOf(tree, node);
    const has = (name: RegExp | undefined): boolean => !name || names.some((each) => name.test(each));
    const all = ECOSYSTEMS.filter(({ manifest, alongWith }) => has(manifest) && has(alongWith));
    const selfContained = all.find(({ isSelfContained }) => isSelfContained);
    for (const ecosystem of selfContained ? [selfContained] : all)
      await this.addAll(await this.manifestOf(ecosystem, folder, names, above), node);

    for (const child of selfContained ? [] : node.folders) {
      const name = tree.names.texts[child.name];
      const path = join(folder, name);
      if (child.kind !== 'folder' || child.isRepository || this.madeFolders.has(path)) continue;
      const holds = isFixture(this.root, path) ? undefined : markerIn(namesOf(tree, child))?.holds;
      if (holds)
        this.disposables.push({ group: MARKED_GROUP, holds, folder, pattern: { path: `${name}/` }, isExpected: false });
      else if (this.mayHoldProject(child) && !TEST_INPUT.test(name) && !this.isIgnored(path))
        await this.visit(child, path, all.length ? [...above, ...all] : above);
    }
  }

  /** A folder that is only named like output may be a package's own. */
  private mayHoldProject(folder: Folder): boolean {
    const made = this.categories.toolFolderAt(folder);
    return made?.folder !== folder || (made.category === 'output' && !isToolsOwnName(basename(made.path)));
  }

  private async manifestOf(
    ecosystem: Ecosystem,
    folder: string,
    names: readonly string[],
    above: readonly Ecosystem[],
  ): Promise<Manifest> {
    const hasTest = ecosystem.facts.some((fact) => typeof fact.isExpected === 'function');
    const isRead =
      hasTest || !!ecosystem.programName || ecosystem.facts.some((fact) => fact.isExpected instanceof RegExp);
    const files = isRead ? names.filter((name) => ecosystem.manifest.test(name)).map((name) => join(folder, name)) : [];
    const texts: string[] = [];
    for (const file of files) texts.push((await this.disk.text(file)) ?? '');
    const values = hasTest ? await jsonValuesOf(this.disk, files[0]) : [];
    const isOutermost = !above.includes(ecosystem);
    const isPart = above.some((each) => each.buildsThoseBelow && each !== ecosystem);
    const isBuiltHere = !isPart && !isFixture(this.root, folder);
    return { ecosystem, folder, names, text: texts.join('\n'), values, isOutermost, isBuiltHere };
  }

  private async addAll(manifest: Manifest, node: Folder): Promise<void> {
    const { ecosystem, folder, names, text } = manifest;
    const { name: group } = ecosystem;
    const named = await namedFolders(this.disk, folder, names, ecosystem.settings ?? []);
    for (const each of named) await this.addNamed(manifest, each);
    for (const fact of ecosystem.facts) {
      const { pattern: glob, holds, beside, contentTest, mayBeData, ending } = fact;
      if (beside && !names.some((name) => beside.test(name))) continue;
      const isReplaced = named.some(({ setting }) => setting.replaces === glob);
      const disposable = {
        group,
        holds,
        folder,
        isExpected: isExpected(fact, manifest) && !isReplaced,
        mayBeData,
        ending,
      };
      if (/^\/[^*]+\/$/.test(glob)) await this.addFolder(disposable, join(folder, glob.slice(1, -1)), contentTest);
      else this.disposables.push({ ...disposable, pattern: { glob } });
    }
    if (manifest.isBuiltHere && (text.includes('dotenv') || names.some((name) => EXAMPLE_ENV.test(name))))
      this.disposables.push({ ...ENV_FILE, folder });

    const program = ecosystem.programName?.(text, names);
    const programs = ecosystem.leavesPrograms && manifest.isBuiltHere ? await programsIn(this.disk, node) : [];
    // A script or a folder may have the name that a build would give its program.
    for (const path of program && !names.includes(program) ? [program, ...programs] : programs)
      this.disposables.push({
        group,
        holds: 'a built program',
        folder,
        pattern: { path },
        isExpected: manifest.isBuiltHere,
      });
  }

  private async addNamed({ ecosystem, folder, ...manifest }: Manifest, named: NamedFolder): Promise<void> {
    const { setting, at } = named;
    const [first] = segments(relative(folder, named.path));
    const path = HOME_OF_BUILDS.test(first) ? join(folder, first) : named.path;
    const kind = this.disk.tree.kindAt(path) ?? 'folder';
    if (!isBelow(this.root, path) || contains(path, folder) || kind !== 'folder') return;
    const usual = ecosystem.facts.find(({ pattern }) => pattern === setting.replaces);
    if (!manifest.isBuiltHere && !this.disk.tree.kindAt(path)) return;
    const where = locationInWords(this.root, at);
    const holds = `${setting.holds ?? OUTPUT}, by ${where}`;
    const disposable = { group: ecosystem.name, holds, folder: this.root, isExpected: true };
    const mayBeShared = !setting.empties && SHARED_FOLDER.test(basename(path));
    const contentTest = mayBeShared ? { isSource: () => true } : (setting.contentTest ?? usual?.contentTest);
    const isTaken = await this.addFolder(disposable, path, contentTest);
    if (!isTaken && manifest.isBuiltHere && !this.isIgnored(path))
      this.notes.set(
        path,
        `${where} sends output to ${quotedPath(this.root, path)}, which may hold source too, so no rule is suggested for all of it.`,
      );
  }

  /** Tells whether a tool has made all of the folder. Otherwise each part that a tool has made gets a rule. */
  private async addFolder(
    disposable: Omit<Disposable, 'pattern'>,
    path: string,
    contentTest: ContentTest | undefined,
  ): Promise<boolean> {
    const { tree } = this.disk;
    const [node, inFolder] = [tree.folderAt(path), relative(disposable.folder, path)];
    if (tree.kindAt(path) === 'file' || (!node && !disposable.isExpected)) return false;
    const parts = node && contentTest ? await madeParts(this.disk, node, contentTest) : 'all';
    for (const name of parts === 'all' ? [] : parts) {
      const slash = tree.kindAt(join(path, name)) === 'folder' ? '/' : '';
      this.madeFolders.add(join(path, name));
      this.disposables.push({ ...disposable, pattern: { path: `${inFolder}/${name}${slash}` }, isExpected: false });
    }
    if (parts !== 'all') return false;
    this.madeFolders.add(path);
    const keepsItsPlace = !!node && namesOf(tree, node).some((name) => isPlaceholder(name) && name.startsWith('.'));
    if (keepsItsPlace) this.disposables.push({ ...disposable, folder: path, pattern: { glob: '/*' } });
    else this.disposables.push({ ...disposable, pattern: { path: `${inFolder}/` } });
    return true;
  }
}

/** No manifest is looked for in a folder that is ignored. */
export async function findDisposable(
  disk: SearchedProject,
  root: Folder,
  isIgnored: (folder: string) => boolean,
): Promise<{ disposables: Disposable[]; notes: string[] }> {
  const folder = disk.tree.pathOf(root);
  const search = new Search(disk, folder, isIgnored);
  await search.visit(root, folder, []);
  const anywhere = KNOWN_BY_NAME.map(({ group, fact: { pattern: glob, holds, mayBeData } }): Disposable => ({
    group,
    holds,
    folder,
    pattern: { glob },
    isExpected: false,
    mayBeData,
  }));
  return { disposables: [...search.disposables, ...anywhere], notes: [...search.notes.values()] };
}
