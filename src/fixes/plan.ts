import type { Aim } from '../checks/fix';
import { Refusal } from '../core/engine/limits';
import { basename } from '../core/text/paths';
import { utf16Mark } from '../core/text/utf16';
import type { Request, Texts } from '../workspace/sources/place';
import type { Task } from '../workspace/task';
import type { Workspace } from '../workspace/workspace';
import { gate } from './gate/gate';
import type { Ruling } from './gate/ruling';
import { trackedAmong } from './git-index';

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
  /** What the gate says of them. */
  readonly rulings: readonly Ruling[];
  /** The paths or patterns that it takes care of. */
  readonly done: readonly string[];
  /** Why others are left alone. */
  readonly notes: readonly string[];
  /** The files that git tracks although the rules will cover them. These alone may be untracked along with it. */
  readonly tracked?: readonly string[];
  /** What it is for, in a sentence. A question about its harm needs that where no command has asked for it. */
  readonly purpose?: string;
  /** It mends a problem. The user has then not picked its files, and must see them first if it is unsafe. */
  readonly isRepair?: boolean;
}

/** The changes of one action, starting from what is unsaved in the editor or else on disk. Each has passed the gate. */
export class Draft {
  readonly rulings: Ruling[] = [];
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
    return all.filter(({ before, after }) => before !== after);
  }

  async text(file: string): Promise<string | undefined> {
    return this.current[file] ?? this.workspace.inputs.text(file);
  }

  /** What the gate would say of these new texts. `request` names the ignore file whose tool they are meant for. */
  async judge(request: Request, texts: Texts, aim: Aim): Promise<Ruling> {
    for (const file of Object.keys(texts)) {
      const text = await this.text(file);
      if (text && (utf16Mark(text) || text.includes('\0')))
        throw new Refusal(`${basename(file)} is not UTF-8. Open it and take the quick fix first.`);
    }
    const change = { request: { ...request, text: undefined, texts: this.current }, texts };
    const [ruling] = await gate(this.workspace, change, [{ aim, isGuess: false }], this.task);
    return ruling;
  }

  /** Takes the new texts in, unless they do not do what they are for. */
  async propose(request: Request, texts: Texts, aim: Aim): Promise<boolean> {
    const ruling = await this.judge(request, texts, aim);
    if (ruling.judgement !== 'useless') await this.take(texts, ruling);
    return ruling.judgement !== 'useless';
  }

  /** Takes in texts that `judge` has ruled on. */
  async take(texts: Texts, ruling: Ruling): Promise<void> {
    for (const file of Object.keys(texts))
      if (!this.originals.has(file)) this.originals.set(file, await this.text(file));
    this.current = { ...this.current, ...texts };
    this.rulings.push(ruling);
  }

  /** The tracked files that the rules will cover: those in these paths, and any others that the gate has found. */
  async trackedWith(covered: readonly string[]): Promise<string[]> {
    const harms = this.rulings.flatMap((ruling) => ruling.harms).filter(({ kind }) => kind === 'tracked');
    return [
      ...new Set([...(await trackedAmong(this.workspace, covered, false)), ...harms.flatMap(({ paths }) => paths)]),
    ];
  }
}
