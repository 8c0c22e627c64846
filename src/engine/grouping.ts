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

/** The steps of the folders so far. */
class Trail {
  readonly longer = new Map<Step, Trail>();
  readonly groups = new Map<Step, Group>();
  /** The last group of files without hits, which most files belong to. */
  plain: Group | undefined;

  constructor(readonly steps: readonly Step[]) {}
}

interface Visit {
  readonly folder: Folder;
  readonly scope: Scope;
  readonly trail: Trail;
  readonly depth: number;
}

export class Grouping {
  readonly groups: Group[] = [];
  /** The entries that cover some file or folder. */
  readonly matched = new Set<Entry>();
  private readonly scopes: Scopes;
  private readonly pending: Visit[] = [];
  private readonly baseFolders = new Map<Folder, string>();
  private readonly stepsByBases = new Map<Bases, Map<number, Step>>();
  private readonly stepsByHits = new Map<string, Step>();
  private readonly unseen: readonly number[];

  constructor(
    private readonly survey: Survey,
    private readonly visitFile?: FileVisitor,
  ) {
    const { tree, root, view, entries } = survey;
    this.scopes = new Scopes(tree.names, entries);
    this.unseen = view.unseen.flatMap((name) => tree.names.idOf(name) ?? []);
    const rootPath = tree.pathOf(root);
    let top = rootPath;
    for (const base of this.scopes.bases) {
      const folder = contains(base, rootPath) ? undefined : tree.folderAt(base);
      if (folder) this.baseFolders.set(folder, base);
      else if (contains(base, top)) top = base;
    }
    this.pending.push(this.descend(ancestors(rootPath, top).reverse()));
  }

  /** Groups up to this many more folders, and tells whether any are left. */
  advance(folders: number = Infinity): boolean {
    for (let count = 0; count < folders; count++) {
      const visit = this.pending.pop();
      if (!visit) return false;
      this.groupFiles(visit);
      this.groupNodes(visit);
    }
    return this.pending.length > 0;
  }

  /** Comes down from the outermost rule file to the counted folder. */
  private descend([top, ...below]: string[]): Visit {
    let scope = this.scopes.joining(this.scopes.outermost, top);
    let trail = new Trail([]);
    let depth = segments(top).length;
    for (const path of below) {
      const move = this.scopes.enterNamed(scope, basename(path));
      trail = this.extend(trail, this.stepOf(scope, move.matched, true, ++depth));
      scope = this.scopes.joining(move.scope, path);
    }
    return { folder: this.survey.root, scope, trail, depth };
  }

  private groupFiles({ folder, scope, trail, depth }: Visit): void {
    const { setOfName, sets } = this.scopes;
    const byNameAlone = !scope.possible.length && !scope.certain.length;
    const { unseen, visitFile } = this;
    let plain = this.survey.needsDepth ? undefined : trail.plain;
    for (const name of folder.files) {
      if (unseen.length && (name === unseen[0] || (unseen.length > 1 && unseen.includes(name)))) continue;
      const set = byNameAlone ? sets[setOfName[name] ?? 0] : this.scopes.matchFile(scope, name);
      const group = (set.id === 0 && plain) || this.groupOf(trail, this.stepOf(scope, set, false, depth + 1));
      if (set.id === 0) trail.plain = plain = group;
      group.files++;
      visitFile?.(group, folder, name);
    }
  }

  private groupNodes({ folder, scope, trail, depth }: Visit): void {
    const { view } = this.survey;
    for (const node of folder.folders) {
      if (this.unseen.includes(node.name)) continue;
      if (node.kind === 'link' || (node.kind === 'linkedFolder' && view.links !== 'follow')) {
        const step = this.stepOf(scope, this.scopes.matchFile(scope, node.name), false, depth + 1);
        if (view.links !== 'skip') this.addNode(this.groupOf(trail, step), folder, node);
        continue;
      }
      const move = this.scopes.enter(scope, node.name);
      const step = this.stepOf(scope, move.matched, true, depth + 1);
      if (node.isRepository && view.repositoriesAreEntries) {
        this.addNode(this.groupOf(trail, step), folder, node);
        continue;
      }
      const base = this.baseFolders.size ? this.baseFolders.get(node) : undefined;
      const inner = base === undefined ? move.scope : this.scopes.joining(move.scope, base);
      this.pending.push({ folder: node, scope: inner, trail: this.extend(trail, step), depth: depth + 1 });
    }
  }

  private addNode(group: Group, folder: Folder, node: Folder): void {
    group.files++;
    this.visitFile?.(group, folder, node.name, node);
  }

  private extend(trail: Trail, step: Step): Trail {
    if (!step.hits.length) return trail;
    let longer = trail.longer.get(step);
    if (!longer) trail.longer.set(step, (longer = new Trail([...trail.steps, step])));
    return longer;
  }

  private groupOf(trail: Trail, step: Step): Group {
    let group = trail.groups.get(step);
    if (!group) {
      trail.groups.set(step, (group = { steps: [...trail.steps, step], files: 0 }));
      this.groups.push(group);
    }
    return group;
  }

  private stepOf({ bases }: Scope, set: ProbeSet, isFolder: boolean, realDepth: number): Step {
    const depth = this.survey.needsDepth && set.id ? realDepth : 0;
    let steps = this.stepsByBases.get(bases);
    if (!steps) this.stepsByBases.set(bases, (steps = new Map<number, Step>()));
    const key = (depth * 2 ** 24 + set.id) * 2 + Number(isFolder);
    let step = steps.get(key);
    if (!step) steps.set(key, (step = this.makeStep(bases, set, isFolder, depth)));
    return step;
  }

  private makeStep(bases: Bases, set: ProbeSet, isFolder: boolean, depth: number): Step {
    const applies = ({ entry, test }: Hit): boolean =>
      test.on !== (isFolder ? 'file' : 'folder') && bases.has(entry.base);
    const hits = set.probes.flatMap((probe) => probe.hits.filter(applies)).sort((a, b) => a.order - b.order);
    const key = `${isFolder} ${depth} ${hits.map(({ order, test }) => `${order} ${test.tag} ${test.steers}`).join()}`;
    const step = this.stepsByHits.get(key) ?? { hits, isFolder, depth };
    this.stepsByHits.set(key, step);
    for (const hit of hits) if (!hit.test.steers) this.matched.add(hit.entry);
    return step;
  }
}

export function groupFiles(survey: Survey, visitFile?: FileVisitor): Grouping {
  const grouping = new Grouping(survey, visitFile);
  grouping.advance();
  return grouping;
}
