// A plan is what an action would write. It is built from fixes that have passed the gate.
import type { Aim } from '../checks/shared/fix';
import { Refusal } from '../core/engine/limits';
import { utf16Mark } from '../core/text/bytes';
import { basename } from '../core/text/paths';
import type { Request, Texts } from '../workspace/sources/place';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { gate } from './gate/gate';
import type { GateResult } from './gate/result';
import { trackedAmong } from './git-index';

/** A fix that may span several files. The `Fix` of a check changes one file. */
export interface MultiFileFix {
  /** The whole new text of each file that changes. */
  readonly texts: Texts;
  readonly aim: Aim;
  /** A file to delete, as its rules have moved into the others. */
  readonly removes?: string;
}

/** A fix or a plan with the title under which the editor offers it. */
export type Titled<T> = T & { readonly title: string };

export interface FileChange {
  readonly file: string;
  /** None for a file that is to be created. */
  readonly before: string | undefined;
  /** None for a file that is to be removed, as in undoing its creation. */
  readonly after: string | undefined;
}

/** What an action would write. Making a plan changes nothing. */
export interface Plan {
  readonly changes: readonly FileChange[];
  /** What the gate says of the changes. */
  readonly gateResults: readonly GateResult[];
  /** The paths or patterns that the plan takes care of. */
  readonly done: readonly string[];
  /** Why other paths or patterns are left alone. */
  readonly notes: readonly string[];
  /** The files that git tracks although the rules will cover them. Only these may be untracked along with the plan. */
  readonly tracked?: readonly string[];
  /** What the plan is for, in a sentence. A question about its harm needs this where the user has not run a command. */
  readonly purpose?: string;
  /**
   * The plan mends a problem. The user has then not picked its files, and must see them first if the plan is unsafe.
   */
  readonly isRepair?: boolean;
}

/**
 * Builds a plan from fixes, each of which passes the gate. It starts from the editor's unsaved texts, or else from the
 * disk.
 */
export class PlanBuilder {
  private readonly gateResults: GateResult[] = [];
  private readonly removals: FileChange[] = [];
  private current: Texts;
  private readonly originals = new Map<string, string | undefined>();

  constructor(
    private readonly workspace: Workspace,
    unsaved: Texts,
    private readonly task: Task,
  ) {
    this.current = unsaved;
  }

  get texts(): Texts {
    return this.current;
  }

  get changes(): FileChange[] {
    const all = [...this.originals].map(([file, before]) => ({ file, before, after: this.current[file] }));
    return [...all.filter(({ before, after }) => before !== after), ...this.removals];
  }

  async text(file: string): Promise<string | undefined> {
    return this.current[file] ?? this.workspace.inputs.text(file);
  }

  /** What the gate would say of a fix. `request` names the ignore file whose tool the fix is meant for. */
  async judge(request: Request, { texts, aim }: MultiFileFix): Promise<GateResult> {
    for (const file of Object.keys(texts)) {
      const text = await this.text(file);
      if (text && (utf16Mark(text) || text.includes('\0')))
        throw new Refusal(`${basename(file)} is not UTF-8. Open it and take the quick fix first.`);
    }
    const edit = { request: { ...request, text: undefined, texts: this.current }, texts };
    const [gateResult] = await gate(this.workspace, edit, [{ aim, isGuess: false }], this.task);
    return gateResult;
  }

  /** Takes a fix in, unless the gate finds it useless. Tells whether the fix was taken. */
  async propose(request: Request, fix: MultiFileFix): Promise<boolean> {
    const gateResult = await this.judge(request, fix);
    if (gateResult.status !== 'useless') await this.take(fix, gateResult);
    return gateResult.status !== 'useless';
  }

  /** Takes in a fix, with the result that `judge` gave for it. */
  async take({ texts, removes }: MultiFileFix, gateResult: GateResult): Promise<void> {
    for (const file of Object.keys(texts))
      if (!this.originals.has(file)) this.originals.set(file, await this.text(file));
    this.current = { ...this.current, ...texts };
    this.gateResults.push(gateResult);
    if (removes) this.removals.push({ file: removes, before: await this.text(removes), after: undefined });
  }

  build(report: Pick<Plan, 'done' | 'notes' | 'tracked'>): Plan {
    return { changes: this.changes, gateResults: this.gateResults, ...report };
  }

  /** The tracked files that the rules will cover: those in these paths, and any others that the gate has found. */
  async trackedWith(covered: readonly string[]): Promise<string[]> {
    const harms = this.gateResults.flatMap((gateResult) => gateResult.harms).filter(({ kind }) => kind === 'tracked');
    return [
      ...new Set([...(await trackedAmong(this.workspace, covered, false)), ...harms.flatMap(({ paths }) => paths)]),
    ];
  }
}
