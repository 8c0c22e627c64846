// What git says of single paths. It reads the index and the rules above those paths, and walks no folder.
import { newFilesBelow } from '../../core/lines/synthetic-paths';
import { addTo } from '../../core/text/lists';
import { ancestors, basename, dirname, join, relative, segments } from '../../core/text/paths';
import { GIT } from '../../tools/git/index';
import { type FileSystem, orNothing } from '../disk/file-system';
import { Inputs } from '../disk/inputs';
import type { Environment } from '../environment';
import { Task } from '../task';
import { type Git, noneIfUnmatched } from './git';
import { findRepository, type Repository } from './repository';
import { type GitSettings, SettingsOfGit } from './settings';
import { indexKey } from './tracked';

/** About 50,000 files. Going through the listing of a larger index would be felt. */
const LARGEST_INDEX_BYTES = 5_000_000;
/** A record of `check-ignore --verbose` is the rule's file, line and text, and then the path. */
const FIELDS_OF_MATCH = 4;

/** A field is absent where the answer is not known. */
export interface Standing {
  readonly isInRepository?: boolean;
  /** A rule covers it, tracked or not, or covers whatever is in it. */
  readonly isCovered?: boolean;
  /** A .gitignore covers the path itself, and so does for the whole team. */
  readonly isCoveredForAll?: boolean;
  /** The `ls-files -v` tags of the tracked files that it is or holds, each once. */
  readonly tags?: string;
}

interface Item {
  readonly path: string;
  readonly isFolder: boolean;
}

const isProjectsFile = (source: string): boolean =>
  basename(source) === GIT.names[0] && !/^(?:[/~]|[a-z]:)/i.test(source);

/** Its answers hold until `isOutdated` says otherwise. After that, a new one is needed. */
export class Standings {
  private readonly inputs: Inputs;
  private readonly settings: SettingsOfGit;
  private readonly tagsByTop = new Map<string, Map<string, string> | undefined>();

  constructor(
    private readonly fs: FileSystem,
    env: Environment,
    private readonly git: Git | undefined,
  ) {
    this.inputs = new Inputs(fs);
    this.settings = new SettingsOfGit(this.inputs, { fs, env, git });
  }

  /** Whether a file that an answer rests on has come, gone or changed. */
  isOutdated(): Promise<boolean> {
    return this.inputs.verify();
  }

  async of(paths: readonly string[]): Promise<Map<string, Standing>> {
    const standings = new Map<string, Standing>(paths.map((path) => [path, {}]));
    const itemsByTop = new Map<string, Item[]>();
    const repositories = new Map<string, Repository>();
    for (const path of paths) {
      const stat = await orNothing(() => this.fs.stat(path, false));
      if (!stat) continue;
      const isFolder = stat.kind === 'folder';
      const repository = await findRepository(this.inputs, isFolder ? path : dirname(path));
      standings.set(path, { isInRepository: !!repository });
      if (!repository || !(await this.isInWorkTree(repository.top, path))) continue;
      repositories.set(repository.top, repository);
      addTo(itemsByTop, repository.top, { path, isFolder });
    }
    for (const [top, repository] of repositories) {
      const items = itemsByTop.get(top) ?? [];
      // The rules for the top of a repository are those of the one around it.
      const ruled = items.filter(({ path }) => path !== top);
      const covers = await this.coversOf(repository, ruled).catch(() => undefined);
      const settings = await this.settings.of(top, repository);
      const tagsByKey = await this.tagsIn(repository, settings);
      for (const { path } of items) {
        const tags = tagsByKey && (tagsByKey.get(indexKey(settings, path)) ?? '');
        standings.set(path, { isInRepository: true, ...covers?.get(path), tags });
      }
    }
    return standings;
  }

  /** Git refuses a whole question for one path that lies beyond a link. */
  private async isInWorkTree(top: string, path: string): Promise<boolean> {
    for (const folder of ancestors(path, top).slice(1, -1)) if (await this.inputs.isLink(folder)) return false;
    return !segments(relative(top, path)).includes('.git');
  }

  /** Looking at the files before git does makes `isOutdated` notice any change from then on. */
  private async noteRuleFiles(repository: Repository, items: readonly Item[]): Promise<void> {
    const { top, excludeFile } = repository;
    const { globalFile } = await this.settings.of(top, repository);
    const folders = new Set(items.flatMap(({ path, isFolder }) => ancestors(isFolder ? path : dirname(path), top)));
    for (const file of [excludeFile, globalFile, ...[...folders].map((folder) => join(folder, GIT.names[0]))])
      if (file) await this.inputs.stat(file);
  }

  private async coversOf(repository: Repository, items: readonly Item[]): Promise<Map<string, Standing> | undefined> {
    if (!this.git || !items.length) return undefined;
    await this.noteRuleFiles(repository, items);
    // The command refuses the literal mode, and `./` keeps a name that starts with a colon literal.
    const asked = (path: string): string => `./${relative(repository.top, path)}`;
    const probesOf = ({ path, isFolder }: Item): string[] =>
      [path, ...(isFolder ? newFilesBelow(path) : [])].map(asked);
    const args = ['--no-literal-pathspecs', 'check-ignore', '--no-index', '--verbose', '-z', '--stdin'];
    const fields = await this.git.records(repository.top, args, items.flatMap(probesOf)).catch(noneIfUnmatched);
    const sources = new Map<string, string>();
    for (let at = 0; at < fields.length; at += FIELDS_OF_MATCH) {
      const [source, , rule, path] = fields.slice(at, at + FIELDS_OF_MATCH);
      if (!rule.startsWith('!')) sources.set(path, source);
    }
    const coverOf = (item: Item): Standing => ({
      isCovered: probesOf(item).some((probe) => sources.has(probe)),
      isCoveredForAll: isProjectsFile(sources.get(asked(item.path)) ?? ''),
    });
    return new Map(items.map((item) => [item.path, coverOf(item)]));
  }

  private async tagsIn(repository: Repository, settings: GitSettings): Promise<Map<string, string> | undefined> {
    const { top } = repository;
    if (!this.tagsByTop.has(top))
      this.tagsByTop.set(top, await this.readTags(repository, settings).catch(() => undefined));
    return this.tagsByTop.get(top);
  }

  private async readTags({ top, dirs }: Repository, settings: GitSettings): Promise<Map<string, string> | undefined> {
    if (!this.git) return undefined;
    const index = await this.inputs.stat(join(dirs.own, 'index'));
    if (index && index.size > LARGEST_INDEX_BYTES) return undefined;
    const tags = new Map<string, string>();
    const task = new Task();
    for (const record of await this.git.records(top, ['ls-files', '-v', '-z'])) {
      if (task.shouldYield) await task.yield();
      const tag = record[0];
      for (let key = indexKey(settings, join(top, record.slice(2))); !tags.get(key)?.includes(tag); key = dirname(key))
        tags.set(key, (tags.get(key) ?? '') + tag);
    }
    return tags;
  }
}
