// The files that git ignores and does not track, among those that someone may have written.
import { PathJudge, prefixAt } from '../../core/engine/path-steps';
import type { Entry } from '../../core/engine/rule';
import type { Folder } from '../../core/engine/tree';
import { Categories } from '../../paths/category';
import { FOREIGN_FOLDERS, MANIFEST, mayBeBuiltInto } from '../../paths/folder-names';
import type { TrackedFiles } from '../../workspace/git/tracked';
import type { Subject } from '../../workspace/sources/subject';
import type { Task } from '../../workspace/task';
import { Paths, surveyAbout, surveyOf, verdicts, walk } from '../walks';
import { isInDoubt } from './exposure';

/** The folders of build tools' wrappers. */
const COMMITTED_DOT_FOLDERS = ['.mvn', '.yarn'];

export interface HiddenFile {
  readonly path: string;
  readonly rule: Entry;
  /** The folder that the rule hides it with, or else the file itself. */
  readonly hiddenAt: string;
}

/** Git's final verdicts, with its index. */
export class CloneView {
  private readonly judge: PathJudge;

  constructor(
    readonly subject: Subject,
    readonly index: TrackedFiles | undefined,
    readonly task: Task,
  ) {
    this.judge = new PathJudge(subject.entries, subject.decider);
  }

  /** Nothing for a path that a clone has, or would have once it is committed. It need not exist. */
  hidden(path: string): HiddenFile | undefined {
    const { ignored, by, heldAt } = this.judge.verdict(path);
    if (!ignored || !by || this.index?.has(path) || isInDoubt(this.subject, path)) return undefined;
    return { path, rule: by.entry, hiddenAt: heldAt ? prefixAt(path, heldAt) : path };
  }

  /** The files with such a name that a clone has, or that it lacks. Dependencies and output folders are left out. */
  async files(inClone: boolean, isWanted: (name: string) => boolean, mostInFolder = Infinity): Promise<string[]> {
    const { subject, index } = this;
    const { tree } = subject;
    const [verdictOf, paths, isSource] = [verdicts(subject), new Paths(tree), this.sourceFolderTest()];
    const found: string[] = [];
    let [current, room]: [Folder | undefined, number] = [undefined, 0];
    const exclusions = subject.entries.filter(({ rule }) => !rule.negated);
    const survey = inClone ? surveyOf(subject) : surveyAbout(subject, exclusions);
    const view = { ...survey.view, unseen: [...survey.view.unseen, ...FOREIGN_FOLDERS] };
    await walk({ ...survey, view }, this.task, (group, folder, id, node) => {
      const { ignored } = verdictOf(group);
      if (node || !(ignored || inClone)) return;
      if (folder !== current) [current, room] = [folder, isSource(folder) ? mostInFolder : 0];
      if (!room || !isWanted(tree.names.texts[id])) return;
      if (inClone !== (!ignored || !!index?.hasIn(paths.ofFolder(folder), tree.names.texts[id]))) return;
      found.push(paths.ofFile(folder, id));
      room--;
    });
    return found;
  }

  private sourceFolderTest(): (folder: Folder) => boolean {
    const { tree, folder: root } = this.subject;
    const { texts } = tree.names;
    const known = new Map<Folder, boolean>([[root, true]]);
    // That a rule hides a folder is no evidence here, as the rule is what may be wrong.
    const categories = new Categories(tree, tree.pathOf(root));
    const holdsSource = (folder: Folder): boolean => {
      const [name, parent] = [texts[folder.name], folder.parent ?? root];
      if (!isSource(parent)) return false;
      if (name.startsWith('.')) return COMMITTED_DOT_FOLDERS.includes(name);
      if (categories.toolFolderAt(folder)) return false;
      // Where in doubt, a folder at the top of a package is taken to be built.
      return !mayBeBuiltInto(name) || !(parent === root || parent.files.some((file) => MANIFEST.test(texts[file])));
    };
    const isSource = (folder: Folder): boolean => {
      const answer = known.get(folder) ?? holdsSource(folder);
      if (folder.folders.length) known.set(folder, answer);
      return answer;
    };
    return isSource;
  }
}
