// Walks the tree and sorts its files into groups. Files with the same hits along their path share every verdict, so a
// dialect decides once for each group.
import { ancestors, basename, contains, segments } from '../text/paths';
import { type Bases, byId, type FolderState, FolderStates, type MatcherSet, UNSEEN } from './folder-state';
import { endOfSubtree, type Layout, nodesInFocus } from './layout';
import type { Pattern } from './pattern';
import { byPrecedence, type Decider, type Entry, type Hit, needAStep, type Step } from './rule';
import { type Folder, isLinkIn, type Tree, type View } from './tree';

/** The files below `root`, as one tool sees them, and the rules to try on them. */
export interface Survey {
  readonly tree: Tree;
  readonly root: Folder;
  readonly view: View;
  readonly entries: readonly Entry[];
  readonly needsDepth: boolean;
  /**
   * Folders in a row with the same hits make one step. A rule such as `*` would otherwise split the files by their
   * depth.
   */
  readonly mergesRepeats?: boolean;
  /** A step for which this returns false is shared by all depths, and its `depth` is any one of them. */
  readonly depthMatters?: Decider['depthMatters'];
  /**
   * Narrows the walk: only files that these patterns match, or that lie in a folder which they match, are sure to be
   * visited. No pattern may be relative to a folder above `root`.
   */
  readonly focus?: readonly Pattern[];
  /** Returns true for the steps of a folder that the walk is to skip, with all below it. */
  readonly keepsOutOf?: (steps: readonly Step[]) => boolean;
}

/** Files that share every verdict. */
export interface Group {
  readonly steps: readonly Step[];
  files: number;
}

/** The longer trails and the groups that follow a trail, by the id of the next name's matcher set. */
class Successors {
  readonly longer = byId<Trail>();
  readonly groups = byId<Group>();
}

/**
 * The steps of the folders on the way down so far. Folders share a trail only if the same matchers mean the same step
 * in them, so that what follows can be looked up by the id of a matcher set.
 */
class Trail {
  readonly atAnyDepth = new Successors();
  /** Whether the walk keeps out of a folder with these steps, once that is known. */
  isClosed: boolean | undefined = undefined;
  private readonly byDepth = byId<Successors>();

  constructor(
    readonly steps: readonly Step[],
    readonly bases: Bases,
    /** What matched the folder of the last step. */
    readonly lastSet?: MatcherSet,
  ) {}

  /** The successors for steps whose depth matters. */
  atDepth(depth: number): Successors {
    return (this.byDepth[depth] ??= new Successors());
  }
}

/** `node` is set where the entry is a link or a nested repository. */
export type FileVisitor = (group: Group, folder: Folder, name: number, node?: Folder) => void;

export class Grouping {
  readonly groups: Group[] = [];
  /** The entries that cover some file or folder. */
  readonly matched = new Set<Entry>();
  private readonly view: View;
  private readonly needsDepth: boolean;
  private readonly mergesRepeats: boolean;
  private readonly depthMatters: Survey['depthMatters'];
  private readonly hasInnerRules: boolean;
  private readonly keepsOutOf: Survey['keepsOutOf'];
  private readonly rootDepth: number;
  private readonly folderStates: FolderStates;
  private readonly layout: Layout;
  private readonly inFocus: Uint8Array | undefined;
  /** The next node of the layout, and the state and trail of the folder that was last entered at each depth. */
  private next = 1;
  private readonly folderStateAt: FolderState[] = [];
  private readonly trailAt: Trail[] = [];
  private readonly baseFolders = new Map<Folder, string>();

  constructor(
    survey: Survey,
    private readonly visitFile?: FileVisitor,
  ) {
    const { tree, root, view, entries, needsDepth, mergesRepeats = false } = survey;
    this.view = view;
    this.needsDepth = needsDepth;
    this.mergesRepeats = mergesRepeats;
    this.depthMatters = survey.depthMatters;
    this.hasInnerRules = entries.some(({ base }) => base !== entries[0].base);
    this.keepsOutOf = survey.keepsOutOf;
    this.layout = tree.layoutOf(root);
    this.inFocus = survey.focus && nodesInFocus(this.layout, tree.names, survey.focus);
    const rootPath = tree.pathOf(root);
    this.rootDepth = segments(rootPath).length;
    this.folderStates = new FolderStates(tree.names, entries, view.unseen, rootPath);
    let top = rootPath;
    for (const base of this.folderStates.bases) {
      const folder = contains(base, rootPath) ? undefined : tree.folderAt(base);
      if (folder) this.baseFolders.set(folder, base);
      else if (contains(base, top)) top = base;
    }
    this.descend(ancestors(rootPath, top).reverse());
  }

  /** Groups the files of up to `count` more folders, and returns whether any folders are left. */
  advance(count: number = Infinity): boolean {
    const { layout } = this;
    const end = Math.min(layout.nodes.length, this.next + count);
    let index = this.next;
    while (index < end) index = this.visit(index) ? index + 1 : endOfSubtree(layout, index);
    this.next = index;
    return index < layout.nodes.length;
  }

  /** Comes down from the outermost rule file to the counted folder. */
  private descend([top, ...below]: string[]): void {
    let folderState = this.folderStates.withRulesOf(this.folderStates.outermost, top);
    let trail = new Trail([], folderState.bases);
    for (const path of below) {
      const transition = this.folderStates.enterNamed(folderState, basename(path));
      folderState = this.folderStates.withRulesOf(transition.folderState, path);
      const depth = this.needsDepth ? segments(path).length : 0;
      trail = new Trail(this.extend(trail, transition.matched, depth).steps, folderState.bases);
    }
    this.enter(0, folderState, trail);
  }

  /** The depth of a step directly in a folder that lies `levels` below the counted folder. */
  private depthIn(levels: number): number {
    return this.needsDepth ? this.rootDepth + levels + 1 : 0;
  }

  /** Returns whether the tool looks inside the node. */
  private visit(index: number): boolean {
    const { names, depths, plain, nodes } = this.layout;
    const name = names[index];
    if (this.folderStates.setOfName[name] === UNSEEN || this.inFocus?.[index] === 0) return false;
    const folderState = this.folderStateAt[depths[index] - 1];
    const trail = this.trailAt[depths[index] - 1];
    const depth = this.depthIn(depths[index] - 1);
    if (!plain[index] && this.takeAsEntry(nodes[index], name, folderState, trail, depth)) return false;
    const { matched, folderState: inner } = this.folderStates.enter(folderState, name);
    const longer = trail.atAnyDepth.longer[matched.id] ?? this.extend(trail, matched, depth);
    if (this.keepsOutOf && longer !== trail && (longer.isClosed ??= this.keepsOutOf(longer.steps))) return false;
    const base = this.baseFolders.size ? this.baseFolders.get(nodes[index]) : undefined;
    const joined = base === undefined ? inner : this.folderStates.withRulesOf(inner, base);
    this.enter(index, joined, joined === inner ? longer : new Trail(longer.steps, joined.bases));
    return true;
  }

  private enter(index: number, folderState: FolderState, trail: Trail): void {
    const { depths, fileStarts, files, nodes } = this.layout;
    this.folderStateAt[depths[index]] = folderState;
    this.trailAt[depths[index]] = trail;
    const { folderStates, visitFile } = this;
    const { setOfName, sets } = folderStates;
    const { groups } = trail.atAnyDepth;
    const depth = this.depthIn(depths[index]);
    for (let at = fileStarts[index], end = fileStarts[index + 1]; at < end; at++) {
      const name = files[at];
      if (setOfName[name] === UNSEEN) continue;
      const id = folderStates.matchFile(folderState, name);
      const group = groups[id] ?? this.groupOfFile(trail, sets[id], depth);
      group.files++;
      visitFile?.(group, nodes[index], name);
    }
  }

  /** Groups or skips a link or a nested repository. Returns false if the tool takes the node for an ordinary folder. */
  private takeAsEntry(node: Folder, name: number, folderState: FolderState, trail: Trail, depth: number): boolean {
    const { links, repositoriesAreEntries } = this.view;
    const isLink = node.kind === 'link' || (links !== 'follow' && isLinkIn(this.view, node));
    if (!isLink && !(node.isRepository && repositoriesAreEntries)) return false;
    if (isLink && links === 'skip') return true;
    const group = isLink
      ? this.groupOfFile(trail, this.folderStates.sets[this.folderStates.matchFile(folderState, name)], depth)
      : this.newGroup(trail, this.makeStep(trail, this.folderStates.enter(folderState, name).matched, true, depth));
    group.files++;
    this.visitFile?.(group, node.parent ?? node, name, node);
    return true;
  }

  private dependsOnDepth(step: Step): boolean {
    return this.needsDepth && (this.depthMatters?.(step, this.hasInnerRules) ?? true);
  }

  private successorsFor(trail: Trail, step: Step): Successors {
    return this.dependsOnDepth(step) ? trail.atDepth(step.depth) : trail.atAnyDepth;
  }

  private extend(trail: Trail, set: MatcherSet, depth: number): Trail {
    const known = this.needsDepth ? trail.atDepth(depth).longer[set.id] : undefined;
    if (known) return known;
    const step = this.makeStep(trail, set, true, depth);
    const isRepeat = this.mergesRepeats && set === trail.lastSet && !this.dependsOnDepth(step);
    if (isRepeat || !needAStep(step.hits)) return (trail.atAnyDepth.longer[set.id] = trail);
    return (this.successorsFor(trail, step).longer[set.id] = new Trail([...trail.steps, step], trail.bases, set));
  }

  private groupOfFile(trail: Trail, set: MatcherSet, depth: number): Group {
    const known = trail.atAnyDepth.groups[set.id] ?? (this.needsDepth && trail.atDepth(depth).groups[set.id]);
    if (known) return known;
    const step = this.makeStep(trail, set, false, depth);
    return (this.successorsFor(trail, step).groups[set.id] = this.newGroup(trail, step));
  }

  private newGroup(trail: Trail, last: Step): Group {
    const group = { steps: [...trail.steps, last], files: 0 };
    this.groups.push(group);
    return group;
  }

  private makeStep({ bases }: Trail, set: MatcherSet, isFolder: boolean, depth: number): Step {
    const hits: Hit[] = [];
    for (const matcher of set.matchers) {
      for (const hit of matcher.hits) {
        if (hit.test.on === (isFolder ? 'file' : 'folder') || !bases.has(hit.entry.base)) continue;
        hits.push(hit);
        if (!hit.test.steers) this.matched.add(hit.entry);
      }
    }
    return { hits: byPrecedence(hits), isFolder, depth };
  }
}

export function groupFiles(survey: Survey): Grouping {
  const grouping = new Grouping(survey);
  grouping.advance();
  return grouping;
}
