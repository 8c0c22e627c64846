// Files with the same hits along their path share every verdict, so a dialect decides once for each group of them.
import { ancestors, basename, contains, segments } from '../text/paths';
import type { Entry, Hit, Step } from './rule';
import { type Bases, type ProbeSet, type Scope, Scopes } from './scopes';
import type { Folder, Tree, View } from './tree';

/** The files below `root`, as one tool sees them, and the rules to try on them. */
export interface Survey {
  readonly tree: Tree;
  readonly root: Folder;
  readonly view: View;
  readonly entries: readonly Entry[];
  readonly needsDepth: boolean;
}

export interface Group {
  readonly steps: readonly Step[];
  files: number;
}

/** `node` is set where the entry is a link or a nested repository. */
export type FileVisitor = (group: Group, folder: Folder, name: number, node?: Folder) => void;

/**
 * The steps of the folders so far. It is shared only between folders in which the same probes mean the same step,
 * so that what follows can be looked up by the id of a probe set.
 */
class Trail {
  readonly longer: (Trail | undefined)[] = [];
  readonly groups: (Group | undefined)[] = [];

  constructor(
    readonly steps: readonly Step[],
    readonly bases: Bases,
    /** 0 where the decider needs no depths. */
    readonly depth: number,
  ) {}
}

export class Grouping {
  readonly groups: Group[] = [];
  /** The entries that cover some file or folder. */
  readonly matched = new Set<Entry>();
  private readonly scopes: Scopes;
  /** The folders that are still to be visited, as three stacks, which spares an object for each. */
  private readonly pending = { folders: [] as Folder[], scopes: [] as Scope[], trails: [] as Trail[] };
  private readonly baseFolders = new Map<Folder, string>();
  private readonly firstUnseen: number;
  private readonly unseen: readonly number[];

  constructor(
    private readonly survey: Survey,
    private readonly visitFile?: FileVisitor,
  ) {
    const { tree, root, view, entries } = survey;
    this.scopes = new Scopes(tree.names, entries);
    this.unseen = view.unseen.flatMap((name) => tree.names.idOf(name) ?? []);
    this.firstUnseen = this.unseen[0] ?? -1;
    const rootPath = tree.pathOf(root);
    let top = rootPath;
    for (const base of this.scopes.bases) {
      const folder = contains(base, rootPath) ? undefined : tree.folderAt(base);
      if (folder) this.baseFolders.set(folder, base);
      else if (contains(base, top)) top = base;
    }
    this.descend(ancestors(rootPath, top).reverse());
  }

  /** Groups up to this many more folders, and tells whether any are left. */
  advance(count: number = Infinity): boolean {
    const { folders, scopes, trails } = this.pending;
    for (let done = 0; done < count && folders.length; done++) {
      const folder = folders.pop() as Folder;
      const scope = scopes.pop() as Scope;
      const trail = trails.pop() as Trail;
      this.groupFiles(folder, scope, trail);
      for (const node of folder.folders) if (!this.isUnseen(node.name)) this.groupNode(folder, node, scope, trail);
    }
    return folders.length > 0;
  }

  /** Comes down from the outermost rule file to the counted folder. */
  private descend([top, ...below]: string[]): void {
    let scope = this.scopes.joining(this.scopes.outermost, top);
    let trail = new Trail([], scope.bases, this.survey.needsDepth ? segments(top).length : 0);
    for (const path of below) {
      const move = this.scopes.enterNamed(scope, basename(path));
      scope = this.scopes.joining(move.scope, path);
      trail = this.extend(trail, move.matched);
      trail = new Trail(trail.steps, scope.bases, trail.depth);
    }
    this.schedule(this.survey.root, scope, trail);
  }

  private schedule(folder: Folder, scope: Scope, trail: Trail): void {
    this.pending.folders.push(folder);
    this.pending.scopes.push(scope);
    this.pending.trails.push(trail);
  }

  private isUnseen(name: number): boolean {
    return name === this.firstUnseen || (this.unseen.length > 1 && this.unseen.includes(name));
  }

  private groupFiles(folder: Folder, scope: Scope, trail: Trail): void {
    const { setOfName, sets } = this.scopes;
    const byNameAlone = !scope.possible.length && !scope.certain.length;
    const { files } = folder;
    for (let at = 0; at < files.length; at++) {
      const name = files[at];
      if (this.isUnseen(name)) continue;
      // A name that has come since the walk began matches nothing.
      const id = byNameAlone ? (name < setOfName.length ? setOfName[name] : 0) : this.scopes.matchFile(scope, name).id;
      const group = trail.groups[id] ?? (trail.groups[id] = this.groupOf(trail, sets[id], false));
      group.files++;
      this.visitFile?.(group, folder, name);
    }
  }

  private groupNode(folder: Folder, node: Folder, scope: Scope, trail: Trail): void {
    const { view } = this.survey;
    if (node.kind !== 'folder' && (node.kind === 'link' || view.links !== 'follow')) {
      if (view.links === 'skip') return;
      const set = this.scopes.matchFile(scope, node.name);
      return this.addNode((trail.groups[set.id] ??= this.groupOf(trail, set, false)), folder, node);
    }
    const move = this.scopes.enter(scope, node.name);
    if (node.isRepository && view.repositoriesAreEntries)
      return this.addNode(this.groupOf(trail, move.matched, true), folder, node);
    const longer = trail.longer[move.matched.id] ?? (trail.longer[move.matched.id] = this.extend(trail, move.matched));
    const base = this.baseFolders.size ? this.baseFolders.get(node) : undefined;
    if (base === undefined) return this.schedule(node, move.scope, longer);
    const inner = this.scopes.joining(move.scope, base);
    this.schedule(node, inner, new Trail(longer.steps, inner.bases, longer.depth));
  }

  private addNode(group: Group, folder: Folder, node: Folder): void {
    group.files++;
    this.visitFile?.(group, folder, node.name, node);
  }

  private extend(trail: Trail, set: ProbeSet): Trail {
    const step = this.makeStep(trail, set, true);
    if (!step.hits.length && !this.survey.needsDepth) return trail;
    return new Trail(step.hits.length ? [...trail.steps, step] : trail.steps, trail.bases, step.depth);
  }

  private groupOf(trail: Trail, set: ProbeSet, isFolder: boolean): Group {
    const group = { steps: [...trail.steps, this.makeStep(trail, set, isFolder)], files: 0 };
    this.groups.push(group);
    return group;
  }

  private makeStep({ bases, depth }: Trail, set: ProbeSet, isFolder: boolean): Step {
    const hits: Hit[] = [];
    for (const probe of set.probes) {
      for (const hit of probe.hits) {
        if (hit.test.on === (isFolder ? 'file' : 'folder') || !bases.has(hit.entry.base)) continue;
        hits.push(hit);
        if (!hit.test.steers) this.matched.add(hit.entry);
      }
    }
    return { hits: hits.sort((a, b) => a.order - b.order), isFolder, depth: this.survey.needsDepth ? depth + 1 : 0 };
  }
}

export function groupFiles(survey: Survey, visitFile?: FileVisitor): Grouping {
  const grouping = new Grouping(survey, visitFile);
  grouping.advance();
  return grouping;
}
