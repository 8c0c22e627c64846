import type { Remedy } from '../checks/shared/remedy';
import type { Severities } from '../checks/shared/codes';
import type { Fix } from '../checks/shared/fix';
import { planAccept, type ProblemToAccept } from '../fixes/accept';
import { planAdd } from '../fixes/add';
import { carryOut } from '../fixes/carry-out';
import { planCleanUp, type SpareLine, spareLines } from '../fixes/clean-up';
import { type Destination, fileFor, type OtherFile, otherFiles } from '../fixes/destinations';
import {
  changeIndex,
  type FlaggedFile,
  hiddenFiles,
  type IndexChange,
  type IndexResult,
  NO_INDEX_CHANGE,
  trackedAmong,
} from '../fixes/git-index';
import { type PatternChoice, patternChoices, planPattern, previewPattern } from '../fixes/pattern';
import type { FileChange, Plan, Titled } from '../fixes/plan';
import { planRemedy } from '../fixes/remedies/plan-remedy';
import type { RenameRequest } from '../fixes/renames/context';
import { type Displacement, displacementOf, movesRuleFile } from '../fixes/renames/displaced';
import { mayNeedRules, planRenames, type RenamePlan } from '../fixes/renames/plan-renames';
import type { Resource } from '../fixes/resources';
import { planStopIgnoring } from '../fixes/stop-ignoring';
import { planSuggested, suggest } from '../fixes/suggest/suggest';
import type { Suggestion, Suggestions } from '../fixes/suggest/suggestions';
import type { Answer } from '../queries/answer-words';
import { explainLine, type LineExplanation } from '../queries/explain-line';
import { browse, type FolderItem, type Selection, subjectFor } from '../queries/files';
import { runsIn } from '../queries/overview';
import { completions, type Completions, type PathLink, pathLinks } from '../queries/paths-in-rules';
import { runsToCount } from '../queries/runs-of';
import { subjectOfLine } from '../queries/siblings';
import { why } from '../queries/why';
import type { Run } from '../runs/run';
import type { DiskEvent } from '../workspace/disk/freshness';
import { Git } from '../workspace/git/git';
import type { ProjectScope, Request, Scope, Texts } from '../workspace/sources/place';
import type { Purpose } from '../workspace/sources/precedence';
import { associatedFormat } from '../workspace/sources/project-file';
import { openSubject, type Subject } from '../workspace/sources/subject';
import { Queue, Task } from '../workspace/task';
import { Workspace } from '../workspace/workspace';
import type { Remote } from './channel';
import { documentCounts } from './counts';
import { asOnDisk, survivesEditor, withOpenFormat } from './document-text';
import { filesOfWorker } from './files';
import { acceptFix, documentProblems, nameProblems, projectProblems, quickFix } from './problems';
import type {
  DocumentPlan,
  DocumentProblem,
  DocumentReport,
  DocumentRequest,
  Host,
  ProjectProblem,
  ProjectResult,
  ProjectRun,
  RunSummary,
  ServiceOptions,
} from './protocol';
import { browseRun, summarise } from './runs';
import { Upkeep } from './upkeep';

const PROGRESS_EVERY_MS = 200;

/** All that the editor asks of the engine. It runs in a worker, so the extension host never waits for it. */
export class Service {
  private readonly workspace: Workspace;
  private readonly upkeep: Upkeep;
  private readonly latest = new Map<string, object>();
  private readonly writes = new Queue();
  private running = 0;
  private lastProgress = 0;

  constructor(host: Remote<Host>, { maxFiles, mayRunGit }: ServiceOptions) {
    const onProgress = (files: number): void => {
      if (performance.now() - this.lastProgress < PROGRESS_EVERY_MS) return;
      this.lastProgress = performance.now();
      // A changed folder on one disk may be read again while the user waits for the scan of another.
      const awaited = [...this.workspace.scanners.values()].find(({ isScanning }) => isScanning);
      void host.progress(awaited?.fileCount ?? files);
    };
    const { env } = process;
    this.workspace = new Workspace({
      fs: filesOfWorker(host),
      env,
      maxFiles,
      tracked: true,
      onProgress,
      git: mayRunGit ? new Git({ programs: () => host.gitPrograms(), env }) : undefined,
    });
    this.upkeep = new Upkeep(this.workspace, {
      stale: () => void host.stale(),
      settled: (...news) => void host.settled(...news),
      isIdle: () => !this.running,
    });
  }

  setActive(active: boolean, debounceMs: number): void {
    this.upkeep.setDebounce(debounceMs);
    this.upkeep.setActive(active);
  }

  hint(events: readonly DiskEvent[]): void {
    this.upkeep.hint(events);
  }

  catchUp(): Promise<void> {
    return this.upkeep.catchUp();
  }

  cancelScan(): void {
    for (const scanner of this.workspace.scanners.values()) scanner.cancel();
  }

  /** Resolves once the worker can be ended without leaving a write half done. */
  retire(): Promise<void> {
    this.upkeep.setActive(false);
    return this.writes.run(async () => this.cancelScan());
  }

  keepOnly(folders: readonly string[]): Promise<void> {
    return this.workspace.keepOnly(folders);
  }

  /** The bytes that the worker holds on to. */
  memory(): number {
    // The second run waits for the buffers that the first has freed.
    globalThis.gc?.();
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  }

  count(document: DocumentRequest): Promise<DocumentReport> {
    const start = performance.now();
    this.latest.delete(`check ${document.file}`);
    return this.busy(async () => {
      const report = await documentCounts(this.workspace, document);
      return { ...report, stale: this.upkeep.stale, milliseconds: performance.now() - start };
    });
  }

  explain(document: DocumentRequest, line: number): Promise<LineExplanation | undefined> {
    return this.about(document, 'final', async (subject) =>
      explainLine(await subjectOfLine(subject, line, 'final'), line, this.onlyLatest('explain')),
    );
  }

  browse(
    document: DocumentRequest,
    selection: Selection,
    folder: string | undefined,
    withSizes: boolean,
  ): Promise<FolderItem[]> {
    return this.busy(async () => {
      const subject = await subjectFor(this.workspace, await asOnDisk(this.workspace, document), selection);
      return browse(subject, selection, folder, withSizes, new Task());
    });
  }

  runs(scope: ProjectScope): Promise<ProjectRun[]> {
    return this.busy(() => runsIn(this.workspace, scope));
  }

  summarise(run: ProjectRun, severities: Severities): Promise<RunSummary> {
    return this.busy(() => summarise(this.workspace, run, severities, new Task()));
  }

  browseRun(
    run: ProjectRun,
    selection: 'kept' | 'ignored',
    folder: string | undefined,
    withSizes: boolean,
  ): Promise<FolderItem[]> {
    return this.busy(() => browseRun(this.workspace, run, selection, folder, withSizes));
  }

  /** The runs that a document can be counted for. */
  runsReading(document: DocumentRequest): Promise<Run[]> {
    return this.busy(async () => (await runsToCount(this.workspace, withOpenFormat(document))).runs);
  }

  complete(document: DocumentRequest, line: number, typed: string): Promise<Completions> {
    return this.about(document, 'counts', (subject) => completions(subject, line, typed));
  }

  links(document: DocumentRequest): Promise<PathLink[]> {
    return this.about(document, 'counts', pathLinks);
  }

  check(document: DocumentRequest, severities: Severities): Promise<DocumentProblem[]> {
    const task = this.onlyLatest(`check ${document.file}`);
    return this.busy(() => documentProblems(this.workspace, document, severities, task));
  }

  /** `sweep` compares every folder with the disk first, which is needless while changes are being watched. */
  checkProject(scope: ProjectScope, severities: Severities, sweep: boolean): Promise<ProjectResult> {
    return this.afresh(sweep, () => projectProblems(this.workspace, scope, severities));
  }

  checkName(file: string, scope: Scope, severities: Severities): Promise<ProjectProblem[]> {
    return this.afresh(false, () => nameProblems(this.workspace, file, scope, severities));
  }

  planRemedy(scope: Scope, remedy: Remedy): Promise<Titled<Plan> | undefined> {
    return this.afresh(false, () => planRemedy(this.workspace, scope, remedy, new Task()));
  }

  quickFix(document: DocumentRequest, fixes: readonly Fix[]): Promise<Titled<DocumentPlan> | undefined> {
    return this.busy(() => quickFix(this.workspace, document, fixes));
  }

  acceptFix(document: DocumentRequest, problem: ProblemToAccept): Promise<Titled<DocumentPlan> | undefined> {
    return this.busy(() => acceptFix(this.workspace, document, problem));
  }

  planAccept(scope: Scope, problem: ProblemToAccept): Promise<Titled<Plan>> {
    return this.afresh(false, () => planAccept(this.workspace, scope, problem));
  }

  associatedFormat(scope: Scope, file: string): Promise<string | undefined> {
    return this.afresh(false, () => associatedFormat(this.workspace, scope, file));
  }

  spareLines(document: DocumentRequest): Promise<SpareLine[]> {
    return this.about(document, 'counts', (subject) => spareLines(subject, new Task()));
  }

  planCleanUp(document: DocumentRequest, ticked: readonly SpareLine[]): Promise<DocumentPlan> {
    return this.about(document, 'final', async (subject) => ({
      ...(await planCleanUp(subject, ticked, new Task())),
      asBytes: !survivesEditor(subject.text),
    }));
  }

  why(resources: readonly Resource[]): Promise<Answer[][]> {
    return this.afresh(true, () =>
      why(
        this.workspace,
        { project: resources[0]?.project },
        resources.map(({ path }) => path),
      ),
    );
  }

  fileFor(resource: Resource, target: Destination): Promise<string> {
    return this.afresh(false, () => fileFor(this.workspace, resource, target));
  }

  otherFiles(resource: Resource): Promise<OtherFile[]> {
    return this.afresh(false, () => otherFiles(this.workspace, resource));
  }

  planAdd(resources: readonly Resource[], target: Destination, unsaved: Texts): Promise<Plan> {
    return this.afresh(true, () => planAdd(this.workspace, resources, target, unsaved, new Task()));
  }

  planStopIgnoring(resources: readonly Resource[], unsaved: Texts): Promise<Plan> {
    return this.afresh(true, () => planStopIgnoring(this.workspace, resources, unsaved, new Task()));
  }

  /** The tree is brought up to date only for a rename that may matter. */
  async planRenames(gesture: RenameRequest): Promise<RenamePlan | undefined> {
    if (!(await this.afresh(false, () => mayNeedRules(this.workspace, gesture, new Task())))) return undefined;
    return this.afresh(true, () => planRenames(this.workspace, gesture, new Task()));
  }

  async displacement(gesture: RenameRequest): Promise<Displacement | undefined> {
    if (!(await this.afresh(false, () => movesRuleFile(this.workspace, gesture, new Task())))) return undefined;
    return this.afresh(true, () => displacementOf(this.workspace, gesture, new Task()));
  }

  patternChoices(request: Request, paths: readonly string[]): Promise<PatternChoice[]> {
    return this.afresh(true, () => patternChoices(this.workspace, request, paths));
  }

  previewPattern(request: Request, lines: readonly string[], slot: string): Promise<string> {
    return this.busy(() => previewPattern(this.workspace, request, lines, this.onlyLatest(`preview ${slot}`)));
  }

  planPattern(request: Request, lines: readonly string[], chosen: readonly string[]): Promise<Plan> {
    return this.afresh(true, () => planPattern(this.workspace, request, lines, chosen, new Task()));
  }

  suggest(request: Request): Promise<Suggestions> {
    return this.afresh(true, () => suggest(this.workspace, request, new Task()));
  }

  planSuggested(request: Request, found: Suggestions, ticked: readonly Suggestion[]): Promise<Plan> {
    return this.afresh(true, () => planSuggested(this.workspace, request, found, ticked, new Task()));
  }

  carryOut(changes: readonly FileChange[], index?: IndexChange): Promise<IndexResult> {
    const write = async (): Promise<IndexResult> => {
      let result = NO_INDEX_CHANGE;
      try {
        await carryOut(
          this.workspace,
          changes,
          index && (async () => (result = await changeIndex(this.workspace, index))),
        );
      } finally {
        this.upkeep.noteWritten(changes.map(({ file }) => file));
      }
      return result;
    };
    return this.writes.run(() => this.afresh(false, write));
  }

  trackedAmong(paths: readonly string[], strict = false): Promise<string[]> {
    return this.afresh(false, () => trackedAmong(this.workspace, paths, strict));
  }

  hiddenFiles(folders: readonly string[]): Promise<FlaggedFile[]> {
    return this.afresh(true, () => hiddenFiles(this.workspace, folders));
  }

  private about<T>(
    document: DocumentRequest,
    purpose: Purpose,
    answer: (subject: Subject) => T | Promise<T>,
  ): Promise<T> {
    return this.busy(async () =>
      answer(await openSubject(this.workspace, await asOnDisk(this.workspace, document), purpose)),
    );
  }

  /** Commands run while nothing is being watched, so they cannot rely on what is remembered. */
  private afresh<T>(needsTree: boolean, work: () => Promise<T>): Promise<T> {
    return this.busy(async () => {
      if (needsTree) await this.upkeep.catchUp();
      await this.upkeep.verifyInputs();
      return work();
    });
  }

  private async busy<T>(work: () => Promise<T>): Promise<T> {
    this.running++;
    try {
      return await work();
    } finally {
      this.running--;
    }
  }

  /** A task whose work ends as soon as newer work of the same key begins. */
  private onlyLatest(key: string): Task {
    const token = {};
    this.latest.set(key, token);
    return new Task(() => this.latest.get(key) === token);
  }
}
