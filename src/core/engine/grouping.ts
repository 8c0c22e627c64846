// Files with the same hits along their path share every verdict, so a dialect decides once for each group of them.
import { ancestors, basename, contains, segments } from '../text/paths';
import { nodesInFocus } from './focus';
import type { FolderState, MatcherSet } from './folder-state';
import { FolderStates, UNSEEN } from './folder-states';
import { endOf, type Layout } from './layout';
import type { Pattern } from './pattern';
import { byPrecedence, type Decider, type Entry, type Hit, matter, type Step } from './rule';
import { type Group, type Sequels, Trail } from './trail';
import { type Folder, isLinkIn, type Tree, type View } from './tree';

/** The files below `root`, as one tool sees them, and the rules to try on them. */
export interface Survey {
  readonly tree: Tree;
  readonly root: Folder;
  readonly view: View;
  readonly entries: readonly Entry[];
  readonly needsDepth: boolean;
  /** Folders in a row with the same hits make one step. A rule such as `*` would else split the files by their depth. */
  readonly mergesRepeats?: boolean;
  /** A step that fails this stands for all depths, and holds any one of them. */
  readonly depthMatters?: Decider['depthMatters'];
  /** Only the files that these match, or that lie in a folder which they match, are sure to be met. None is based above `root`. */
  readonly focus?: readonly Pattern[];
  /** Nothing is wanted from a folder with these steps, or from any below it. */
  readonly keepsOutOf?: (steps: readonly Step[]) => boolean;
}

export type { Group };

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
  private readonly scopes: FolderStates;
  private readonly layout: Layout;
  private readonly inFocus: Uint8Array | undefined;
  /** The next node of the layout, and the scope and trail of the folder that was last entered at each depth. */
  private next = 1;
  private readonly scopeAt: FolderState[] = [];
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
    this.scopes = new FolderStates(tree.names, entries, view.unseen, rootPath);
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
    const { layout } = this;
    const end = Math.min(layout.nodes.length, this.next + count);
    let index = this.next;
    while (index < end) index = this.visit(index) ? index + 1 : endOf(layout, index);
    this.next = index;
    return index < layout.nodes.length;
  }

  /** Comes down from the outermost rule file to the counted folder. */
  private descend([top, ...below]: string[]): void {
    let scope = this.scopes.joining(this.scopes.outermost, top);
    let trail = new Trail([], scope.bases);
    for (const path of below) {
      const move = this.scopes.enterNamed(scope, basename(path));
      scope = this.scopes.joining(move.scope, path);
      const depth = this.needsDepth ? segments(path).length : 0;
      trail = new Trail(this.extend(trail, move.matched, depth).steps, scope.bases);
    }
    this.enter(0, scope, trail);
  }

  /** The depth of a step directly in the folder that is so far below the counted one. */
  private depthIn(levels: number): number {
    return this.needsDepth ? this.rootDepth + levels + 1 : 0;
  }

  /** Tells whether the tool looks inside the node. */
  private visit(index: number): boolean {
    const { names, depths, plain, nodes } = this.layout;
    const name = names[index];
    if (this.scopes.setOfName[name] === UNSEEN || this.inFocus?.[index] === 0) return false;
    const scope = this.scopeAt[depths[index] - 1];
    const trail = this.trailAt[depths[index] - 1];
    const depth = this.depthIn(depths[index] - 1);
    if (!plain[index] && this.takeAsEntry(nodes[index], name, scope, trail, depth)) return false;
    const { matched, scope: inner } = this.scopes.enter(scope, name);
    const longer = trail.atAnyDepth.longer[matched.id] ?? this.extend(trail, matched, depth);
    if (this.keepsOutOf && longer !== trail && (longer.isClosed ??= this.keepsOutOf(longer.steps))) return false;
    const base = this.baseFolders.size ? this.baseFolders.get(nodes[index]) : undefined;
    const joined = base === undefined ? inner : this.scopes.joining(inner, base);
    this.enter(index, joined, joined === inner ? longer : new Trail(longer.steps, joined.bases));
    return true;
  }

  private enter(index: number, scope: FolderState, trail: Trail): void {
    const { depths, fileStarts, files, nodes } = this.layout;
    this.scopeAt[depths[index]] = scope;
    this.trailAt[depths[index]] = trail;
    const { scopes, visitFile } = this;
    const { setOfName, sets } = scopes;
    const { groups } = trail.atAnyDepth;
    const depth = this.depthIn(depths[index]);
    for (let at = fileStarts[index], end = fileStarts[index + 1]; at < end; at++) {
      const name = files[at];
      if (setOfName[name] === UNSEEN) continue;
      const id = scopes.matchFile(scope, name);
      const group = groups[id] ?? this.groupOfFile(trail, sets[id], depth);
      group.files++;
      visitFile?.(group, nodes[index], name);
    }
  }

  /** Deals with a link or a nested repository, unless the tool takes it for a folder like any other. */
  private takeAsEntry(node: Folder, name: number, scope: FolderState, trail: Trail, depth: number): boolean {
    const { links, repositoriesAreEntries } = this.view;
    const isLink = node.kind === 'link' || (links !== 'follow' && isLinkIn(this.view, node));
    if (!isLink && !(node.isRepository && repositoriesAreEntries)) return false;
    if (isLink && links === 'skip') return true;
    const group = isLink
      ? this.groupOfFile(trail, this.scopes.sets[this.scopes.matchFile(scope, name)], depth)
      : this.newGroup(trail, this.makeStep(trail, this.scopes.enter(scope, name).matched, true, depth));
    group.files++;
    this.visitFile?.(group, node.parent ?? node, name, node);
    return true;
  }

  private isOfOneDepth(step: Step): boolean {
    return this.needsDepth && (this.depthMatters?.(step, this.hasInnerRules) ?? true);
  }

  private sequelsFor(trail: Trail, step: Step): Sequels {
    return this.isOfOneDepth(step) ? trail.atDepth(step.depth) : trail.atAnyDepth;
  }

  private extend(trail: Trail, set: MatcherSet, depth: number): Trail {
    const known = this.needsDepth ? trail.atDepth(depth).longer[set.id] : undefined;
    if (known) return known;
    const step = this.makeStep(trail, set, true, depth);
    const isRepeat = this.mergesRepeats && set === trail.lastSet && !this.isOfOneDepth(step);
    if (isRepeat || !matter(step.hits)) return (trail.atAnyDepth.longer[set.id] = trail);
    return (this.sequelsFor(trail, step).longer[set.id] = new Trail([...trail.steps, step], trail.bases, set));
  }

  private groupOfFile(trail: Trail, set: MatcherSet, depth: number): Group {
    const known = trail.atAnyDepth.groups[set.id] ?? (this.needsDepth && trail.atDepth(depth).groups[set.id]);
    if (known) return known;
    const step = this.makeStep(trail, set, false, depth);
    return (this.sequelsFor(trail, step).groups[set.id] = this.newGroup(trail, step));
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
