import { planAdd } from '../actions/add';
import { carryOut } from '../actions/carry-out';
import { type HiddenFile, hiddenFiles, setHidden, trackedAmong } from '../actions/git-index';
import { type PatternChoice, patternChoices, planPattern, previewPattern } from '../actions/pattern';
import type { FileChange, Plan, Resource } from '../actions/plan';
import { planStopIgnoring } from '../actions/stop-ignoring';
import { fileFor, type OtherFile, otherFiles, type Target } from '../actions/targets';
import type { Severities } from '../problems/codes';
import type { Repair } from '../problems/problem';
import { checkFile, type FileProblem, projectIgnoreFiles, textAfter, withoutRepeats } from '../queries/check';
import { removable, type SpareLine, spareLines } from '../queries/clean-up';
import { count } from '../queries/count';
import { describeDifference, differenceWith } from '../queries/difference';
import { type Explanation, explainLine } from '../queries/explain-line';
import { browse, type FolderItem, type Selection, subjectFor } from '../queries/files';
import { type Completions, completions, type PathLink, pathLinks } from '../queries/paths-in-rules';
import type { Answer } from '../queries/answer-words';
import { why } from '../queries/why';
import { applyEdits, replaceLine } from '../text/line-edits';
import { isVirtual } from '../text/paths';
import { disk } from '../workspace/disk';
import type { FileSystem } from '../workspace/file-system';
import type { DiskEvent } from '../workspace/freshness';
import { Git } from '../workspace/git';
import { Pace, Queue } from '../workspace/pace';
import type { Request } from '../workspace/place';
import type { Purpose } from '../workspace/rule-files';
import { openSubject, type Subject } from '../workspace/subject';
import { Workspace } from '../workspace/workspace';
import type { Remote } from './channel';
import { asOnDisk, extraBreaksIn, survivesEditor } from './document-text';
import type { DocumentReport, DocumentRequest, Host, Rewrite, ServiceOptions } from './protocol';
import { Upkeep } from './upkeep';

type Texts = Readonly<Record<string, string>>;
const PROGRESS_EVERY_MS = 200;

/** All that the editor asks of the engine. It runs in a worker, so the extension host never waits for it. */
export class Service {
  private readonly workspace: Workspace;
  private readonly upkeep: Upkeep;
  private readonly latest = new Map<string, object>();
  private readonly writes = new Queue();
  private running = 0;
  private lastProgress = 0;

  constructor(host: Remote<Host>, { maxFiles, gitPrograms }: ServiceOptions) {
    const side = (path: string): FileSystem => (isVirtual(path) ? host : disk);
    const fs: FileSystem = {
      list: (path, inBackground) => side(path).list(path, inBackground),
      stat: (path, follow) => side(path).stat(path, follow),
      read: (path) => side(path).read(path),
    };
    const onProgress = (files: number): void => {
      if (performance.now() - this.lastProgress < PROGRESS_EVERY_MS) return;
      this.lastProgress = performance.now();
      void host.progress(files);
    };
    const { env } = process;
    this.workspace = new Workspace({
      fs,
      env,
      maxFiles,
      tracked: true,
      onProgress,
      git: gitPrograms && new Git({ programs: gitPrograms, env }),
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
    return this.about(document, 'counts', (subject) => {
      return {
        ...count(subject),
        stale: this.upkeep.stale,
        extraBreaks: extraBreaksIn(subject.text),
        milliseconds: performance.now() - start,
      };
    });
  }

  explain(document: DocumentRequest, line: number): Promise<Explanation | undefined> {
    return this.about(document, 'final', (subject) => explainLine(subject, line, this.onlyLatest('explain')));
  }

  browse(
    document: DocumentRequest,
    selection: Selection,
    folder: string | undefined,
    withSizes: boolean,
  ): Promise<FolderItem[]> {
    return this.busy(async () => {
      const subject = await subjectFor(this.workspace, await asOnDisk(this.workspace.inputs, document), selection);
      return browse(subject, selection, folder, withSizes, new Pace());
    });
  }

  complete(document: DocumentRequest, line: number, typed: string): Promise<Completions> {
    return this.about(document, 'counts', (subject) => completions(subject, line, typed));
  }

  links(document: DocumentRequest): Promise<PathLink[]> {
    return this.about(document, 'counts', pathLinks);
  }

  check(document: DocumentRequest, severities: Severities): Promise<FileProblem[]> {
    const pace = this.onlyLatest(`check ${document.file}`);
    return this.busy(async () =>
      checkFile(this.workspace, await asOnDisk(this.workspace.inputs, document), severities, pace),
    );
  }

  checkProject(
    project: string,
    isolated: boolean,
    severities: Severities,
  ): Promise<{ files: number; problems: FileProblem[] }> {
    return this.afresh(true, async () => {
      const requests = await projectIgnoreFiles(this.workspace, { project, isolated });
      const found: FileProblem[][] = [];
      for (const request of requests) found.push(await checkFile(this.workspace, request, severities, new Pace()));
      return { files: requests.filter(({ optional }) => !optional).length, problems: withoutRepeats(found.flat()) };
    });
  }

  previewRepair(document: DocumentRequest, repair: Repair): Promise<Rewrite & { effect: string }> {
    return this.about(document, 'final', async (subject) => {
      const text = textAfter(subject.text, repair);
      const effect = describeDifference(await differenceWith(subject, text, new Pace()));
      return { before: subject.text, text, effect, asBytes: 'content' in repair || !survivesEditor(subject.text) };
    });
  }

  spareLines(document: DocumentRequest): Promise<SpareLine[]> {
    return this.about(document, 'counts', (subject) => spareLines(subject, new Pace()));
  }

  withoutLines(document: DocumentRequest, lines: readonly number[]): Promise<Rewrite & { removed: number[] }> {
    return this.about(document, 'final', async (subject) => {
      const removed = await removable(subject, lines, new Pace());
      return {
        removed,
        before: subject.text,
        text: applyEdits(
          subject.text,
          removed.map((line) => replaceLine(line)),
        ),
        asBytes: !survivesEditor(subject.text),
      };
    });
  }

  why(resources: readonly Resource[]): Promise<Answer[][]> {
    return this.afresh(false, () =>
      why(
        this.workspace,
        { project: resources[0]?.project },
        resources.map(({ path }) => path),
      ),
    );
  }

  fileFor(resource: Resource, target: Target): Promise<string> {
    return this.afresh(false, () => fileFor(this.workspace, resource, target));
  }

  otherFiles(resource: Resource): Promise<OtherFile[]> {
    return this.afresh(false, () => otherFiles(this.workspace, resource));
  }

  planAdd(resources: readonly Resource[], target: Target, unsaved: Texts): Promise<Plan> {
    return this.afresh(false, () => planAdd(this.workspace, resources, target, unsaved));
  }

  planStopIgnoring(resources: readonly Resource[], unsaved: Texts): Promise<Plan> {
    return this.afresh(true, () => planStopIgnoring(this.workspace, resources, unsaved, new Pace()));
  }

  patternChoices(request: Request, paths: readonly string[]): Promise<PatternChoice[]> {
    return this.afresh(true, () => patternChoices(this.workspace, request, paths));
  }

  previewPattern(request: Request, lines: readonly string[], slot: string): Promise<string> {
    return this.busy(() => previewPattern(this.workspace, request, lines, this.onlyLatest(`preview ${slot}`)));
  }

  planPattern(request: Request, lines: readonly string[]): Promise<Plan> {
    return this.afresh(false, () => planPattern(this.workspace, request, lines));
  }

  carryOut(changes: readonly FileChange[], toUntrack: readonly string[]): Promise<number> {
    return this.writes.run(() => this.afresh(false, () => carryOut(this.workspace, changes, toUntrack)));
  }

  trackedAmong(paths: readonly string[], strict = false): Promise<string[]> {
    return this.afresh(false, () => trackedAmong(this.workspace, paths, strict));
  }

  setHidden(paths: readonly string[], hidden: boolean): Promise<number> {
    return this.writes.run(() => this.afresh(false, () => setHidden(this.workspace, paths, hidden)));
  }

  hiddenFiles(folders: readonly string[]): Promise<HiddenFile[]> {
    return this.afresh(true, () => hiddenFiles(this.workspace, folders));
  }

  private about<T>(
    document: DocumentRequest,
    purpose: Purpose,
    answer: (subject: Subject) => T | Promise<T>,
  ): Promise<T> {
    return this.busy(async () =>
      answer(await openSubject(this.workspace, await asOnDisk(this.workspace.inputs, document), purpose)),
    );
  }

  /** Commands run while nothing is being watched, so they cannot rely on what is remembered. */
  private afresh<T>(needsTree: boolean, task: () => Promise<T>): Promise<T> {
    return this.busy(async () => {
      if (needsTree) await this.upkeep.catchUp();
      await this.upkeep.verifyInputs();
      return task();
    });
  }

  private async busy<T>(task: () => Promise<T>): Promise<T> {
    this.running++;
    try {
      return await task();
    } finally {
      this.running--;
    }
  }

  /** A pace whose work ends as soon as newer work of the same key begins. */
  private onlyLatest(key: string): Pace {
    const token = {};
    this.latest.set(key, token);
    return new Pace(() => this.latest.get(key) === token);
  }
}
