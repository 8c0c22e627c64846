// `Service` has a method for each request of the editor. It runs in a worker, so it never blocks the extension host.
import type { Severities } from '../checks/shared/codes';
import type { Fix } from '../checks/shared/fix';
import type { Remedy } from '../checks/shared/remedy';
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
import type { ProjectScope, Request, Scope, Texts } from '../workspace/sources/place';
import type { Purpose } from '../workspace/sources/precedence';
import { associatedFormat } from '../workspace/sources/project-file';
import { openSubject, type Subject } from '../workspace/sources/subject';
import { Queue, Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import type { Remote } from './channel';
import { asOnDisk, documentCounts, survivesEditor, withoutImpliedFormat } from './documents';
import { acceptFix, documentProblems, nonRuleFileProblems, projectProblems, quickFix } from './problems';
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
} from './protocol';
import { RescanScheduler } from './rescan-scheduler';
import { browseRun, summarise } from './runs';

/** Hands each request to a query or a fix, after bringing up to date as much of the workspace as the request needs. */
export class Service {
  private readonly rescans: RescanScheduler;
  private readonly latest = new Map<string, object>();
  private readonly writes = new Queue();
  private running = 0;

  constructor(
    host: Remote<Host>,
    private readonly workspace: Workspace,
  ) {
    this.rescans = new RescanScheduler(workspace, {
      stale: () => void host.stale(),
      settled: (...news) => void host.settled(...news),
      isIdle: () => !this.running,
    });
  }

  setActive(active: boolean, debounceMs: number): void {
    this.rescans.setDebounce(debounceMs);
    this.rescans.setActive(active);
  }

  hint(events: readonly DiskEvent[]): void {
    this.rescans.hint(events);
  }

  catchUp(): Promise<void> {
    return this.rescans.catchUp();
  }

  cancelScan(): void {
    for (const scanner of this.workspace.scanners.values()) scanner.cancel();
  }

  /** Resolves once the worker can be ended without leaving a write half done. */
  retire(): Promise<void> {
    this.rescans.setActive(false);
    return this.writes.run(async () => this.cancelScan());
  }

  keepOnly(folders: readonly string[]): Promise<void> {
    return this.workspace.keepOnly(folders);
  }

  /** The bytes that the worker holds on to. */
  memory(): number {
    // The second collection waits for the buffers that the first has freed.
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
      return { ...report, stale: this.rescans.stale, milliseconds: performance.now() - start };
    });
  }

  explain(document: DocumentRequest, line: number): Promise<LineExplanation | undefined> {
    return this.withSubject(document, 'final', async (subject) =>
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
    return this.busy(async () => (await runsToCount(this.workspace, withoutImpliedFormat(document))).runs);
  }

  complete(document: DocumentRequest, line: number, typed: string): Promise<Completions> {
    return this.withSubject(document, 'counts', (subject) => completions(subject, line, typed));
  }

  links(document: DocumentRequest): Promise<PathLink[]> {
    return this.withSubject(document, 'counts', pathLinks);
  }

  check(document: DocumentRequest, severities: Severities): Promise<DocumentProblem[]> {
    const task = this.onlyLatest(`check ${document.file}`);
    return this.busy(() => documentProblems(this.workspace, document, severities, task));
  }

  /** `sweep` compares every folder with the disk first, which is needless while changes are being watched. */
  checkProject(scope: ProjectScope, severities: Severities, sweep: boolean): Promise<ProjectResult> {
    return this.refreshed(sweep ? 'tree' : 'inputs', () => projectProblems(this.workspace, scope, severities));
  }

  checkNonRuleFile(file: string, scope: Scope, severities: Severities): Promise<ProjectProblem[]> {
    return this.refreshed('inputs', () => nonRuleFileProblems(this.workspace, file, scope, severities));
  }

  planRemedy(scope: Scope, remedy: Remedy): Promise<Titled<Plan> | undefined> {
    return this.refreshed('inputs', () => planRemedy(this.workspace, scope, remedy, new Task()));
  }

  quickFix(document: DocumentRequest, fixes: readonly Fix[]): Promise<Titled<DocumentPlan> | undefined> {
    return this.busy(() => quickFix(this.workspace, document, fixes));
  }

  acceptFix(document: DocumentRequest, problem: ProblemToAccept): Promise<Titled<DocumentPlan> | undefined> {
    return this.busy(() => acceptFix(this.workspace, document, problem));
  }

  planAccept(scope: Scope, problem: ProblemToAccept): Promise<Titled<Plan>> {
    return this.refreshed('inputs', () => planAccept(this.workspace, scope, problem));
  }

  associatedFormat(scope: Scope, file: string): Promise<string | undefined> {
    return this.refreshed('inputs', () => associatedFormat(this.workspace, scope, file));
  }

  spareLines(document: DocumentRequest): Promise<SpareLine[]> {
    return this.withSubject(document, 'counts', (subject) => spareLines(subject, new Task()));
  }

  planCleanUp(document: DocumentRequest, ticked: readonly SpareLine[]): Promise<DocumentPlan> {
    return this.withSubject(document, 'final', async (subject) => ({
      ...(await planCleanUp(subject, ticked, new Task())),
      asBytes: !survivesEditor(subject.text),
    }));
  }

  why(resources: readonly Resource[]): Promise<Answer[][]> {
    return this.refreshed('tree', () =>
      why(
        this.workspace,
        { project: resources[0]?.project },
        resources.map(({ path }) => path),
      ),
    );
  }

  fileFor(resource: Resource, target: Destination): Promise<string> {
    return this.refreshed('inputs', () => fileFor(this.workspace, resource, target));
  }

  otherFiles(resource: Resource): Promise<OtherFile[]> {
    return this.refreshed('inputs', () => otherFiles(this.workspace, resource));
  }

  planAdd(resources: readonly Resource[], target: Destination, unsaved: Texts): Promise<Plan> {
    return this.refreshed('tree', () => planAdd(this.workspace, resources, target, unsaved, new Task()));
  }

  planStopIgnoring(resources: readonly Resource[], unsaved: Texts): Promise<Plan> {
    return this.refreshed('tree', () => planStopIgnoring(this.workspace, resources, unsaved, new Task()));
  }

  /** The tree is brought up to date only for a rename that may matter. */
  async planRenames(gesture: RenameRequest): Promise<RenamePlan | undefined> {
    if (!(await this.refreshed('inputs', () => mayNeedRules(this.workspace, gesture, new Task())))) return undefined;
    return this.refreshed('tree', () => planRenames(this.workspace, gesture, new Task()));
  }

  async displacement(gesture: RenameRequest): Promise<Displacement | undefined> {
    if (!(await this.refreshed('inputs', () => movesRuleFile(this.workspace, gesture, new Task())))) return undefined;
    return this.refreshed('tree', () => displacementOf(this.workspace, gesture, new Task()));
  }

  patternChoices(request: Request, paths: readonly string[]): Promise<PatternChoice[]> {
    return this.refreshed('tree', () => patternChoices(this.workspace, request, paths));
  }

  previewPattern(request: Request, lines: readonly string[], slot: string): Promise<string> {
    return this.busy(() => previewPattern(this.workspace, request, lines, this.onlyLatest(`preview ${slot}`)));
  }

  planPattern(request: Request, lines: readonly string[], chosen: readonly string[]): Promise<Plan> {
    return this.refreshed('tree', () => planPattern(this.workspace, request, lines, chosen, new Task()));
  }

  suggest(request: Request): Promise<Suggestions> {
    return this.refreshed('tree', () => suggest(this.workspace, request, new Task()));
  }

  planSuggested(request: Request, found: Suggestions, ticked: readonly Suggestion[]): Promise<Plan> {
    return this.refreshed('tree', () => planSuggested(this.workspace, request, found, ticked, new Task()));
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
        this.rescans.noteWritten(changes.map(({ file }) => file));
      }
      return result;
    };
    return this.writes.run(() => this.refreshed('inputs', write));
  }

  trackedAmong(paths: readonly string[], strict = false): Promise<string[]> {
    return this.refreshed('inputs', () => trackedAmong(this.workspace, paths, strict));
  }

  hiddenFiles(folders: readonly string[]): Promise<FlaggedFile[]> {
    return this.refreshed('tree', () => hiddenFiles(this.workspace, folders));
  }

  private withSubject<T>(
    document: DocumentRequest,
    purpose: Purpose,
    answer: (subject: Subject) => T | Promise<T>,
  ): Promise<T> {
    return this.busy(async () =>
      answer(await openSubject(this.workspace, await asOnDisk(this.workspace, document), purpose)),
    );
  }

  /**
   * A command may run while nothing is being watched, so it cannot rely on the caches. 'inputs' compares the files that
   * were read with the disk, and 'tree' compares every scanned folder too.
   */
  private refreshed<T>(what: 'inputs' | 'tree', work: () => Promise<T>): Promise<T> {
    return this.busy(async () => {
      if (what === 'tree') await this.rescans.catchUp();
      await this.rescans.verifyInputs();
      return work();
    });
  }

  /** Counts the running requests, because the tree may be compacted only while there are none. */
  private async busy<T>(work: () => Promise<T>): Promise<T> {
    this.running++;
    try {
      return await work();
    } finally {
      this.running--;
    }
  }

  /** A task that is cancelled as soon as a newer task with the same key begins. */
  private onlyLatest(key: string): Task {
    const token = {};
    this.latest.set(key, token);
    return new Task(() => this.latest.get(key) === token);
  }
}
