import { Budget, ProjectCost } from '../core/engine/budget';
import { bytesLimitFor, LIMITS, Malformed, OverProjectLimit, Refusal, STEPS } from '../core/engine/limits';
import type { Json } from '../core/formats/format';
import { objectOf } from '../tools/manifests';
import { type Parsed, refuseUtf16 } from '../core/formats/parse';
import { hasStrayBytes } from '../core/text/bytes';
import { type Field } from '../core/text/fields/field';
import { lazily } from '../core/text/lazily';
import { withoutBom } from '../core/text/line-edits';
import { addTo } from '../core/text/lists';
import { basename, dirname, join } from '../core/text/paths';
import type { DeclaredRun } from './run';

/** All that the finders know of a project. Whatever needs the disk is handed in as a function. */
export interface ProjectDisk {
  readonly root: string;
  /** The files whose names may tell of a run, in the folders that git does not ignore. Outer ones come first. */
  readonly files: readonly string[];
  /** The runs that the project file states. */
  readonly declared: readonly DeclaredRun[];
  /** Nothing for a missing file. Throws a `Refusal` for one that is unreadable or over the limit. */
  text(path: string, limit: number): Promise<string | undefined>;
  /** Throws as `parse` does. */
  parsed<S extends keyof Parsed>(path: string, syntax: S, text: string, payer: Budget): Promise<Parsed[S]>;
  /** The first lines of a file of any size, or none. */
  startOf(path: string): Promise<string>;
  kindAt(path: string): Promise<'file' | 'folder' | undefined>;
  /** A file may name a path in another case or Unicode form, where the disk allows that. */
  spelling(path: string): Promise<string>;
  /** The files and folders directly in a folder of the project. */
  namesIn(folder: string): readonly string[];
}

/** A file that may tell of a run, and that could not be understood. */
export interface UnparsedFile {
  readonly file: string;
  /** A `refused` file may be sound, and so may one that is `crowded out` by the cost of the others. */
  readonly kind: 'malformed' | 'refused' | 'crowded out' | 'outside';
  /** Why, in a whole sentence. */
  readonly cause: string;
  readonly line?: number;
}

function unclearBy(file: string, refusal: Refusal): UnparsedFile {
  if (refusal instanceof Malformed) return { file, kind: 'malformed', cause: refusal.message, line: refusal.line };
  return { file, kind: refusal instanceof OverProjectLimit ? 'crowded out' : 'refused', cause: refusal.message };
}

/** Reads and parses each of a project's files at most once and within its budget, and notes those that it cannot. */
export class Project {
  readonly root: string;
  private readonly unclearFiles = new Map<string, UnparsedFile>();
  private readonly known = new Map<string, Promise<unknown>>();
  private readonly cost = new ProjectCost();
  private readonly budgets = new Map<string, Budget>();
  private readonly byName = lazily(() => {
    const files = new Map<string, string[]>();
    for (const file of this.disk.files) addTo(files, basename(file), file);
    return files;
  });

  constructor(readonly disk: ProjectDisk) {
    this.root = disk.root;
  }

  get unclear(): UnparsedFile[] {
    return [...this.unclearFiles.values()];
  }

  /** The first refusal of a file stays, as any later one follows from it. */
  note(unclear: UnparsedFile): void {
    if (this.unclearFiles.get(unclear.file)?.kind !== 'refused') this.unclearFiles.set(unclear.file, unclear);
  }

  isMalformed(file: string): boolean {
    return this.unclearFiles.get(file)?.kind === 'malformed';
  }

  /**
   * Does work on what a file says, for which that file pays. Gives nothing if that is refused, and notes why.
   * The project outlive a check, so work that each check asks for anew must be done `once`.
   */
  async within<T>(file: string, work: (budget: Budget) => T | Promise<T>): Promise<T | undefined> {
    const budget = this.budgets.get(file) ?? new Budget(basename(file), this.cost);
    this.budgets.set(file, budget);
    try {
      return await work(budget);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.note(unclearBy(file, error));
      return undefined;
    }
  }

  /** Whether the file can pay for these steps. If not, that is noted. */
  async affords(file: string, steps: number): Promise<boolean> {
    const isPaid = await this.within(file, (budget) => {
      budget.spend(steps);
      return true;
    });
    return !!isPaid;
  }

  filesNamed(name: string | RegExp): readonly string[] {
    const { files } = this.disk;
    if (typeof name === 'string') return this.byName().get(name) ?? [];
    const fitting = new Set([...this.byName().keys()].filter((each) => name.test(each)));
    return fitting.size ? files.filter((file) => fitting.has(basename(file))) : [];
  }

  foldersWith(name: string): string[] {
    return this.filesNamed(name).map(dirname);
  }

  async has(path: string): Promise<boolean> {
    return (await this.disk.kindAt(path)) !== undefined;
  }

  async firstFile(paths: readonly string[]): Promise<string | undefined> {
    for (const path of paths) if ((await this.disk.kindAt(path)) === 'file') return path;
    return undefined;
  }

  async text(file: string): Promise<string | undefined> {
    const text = await this.written(file);
    return text && withoutBom(text);
  }

  private async written(file: string): Promise<string | undefined> {
    if ((await this.disk.kindAt(file)) !== 'file') return undefined;
    return this.once(`text ${file}`, () =>
      this.within(file, async (budget) => {
        budget.checkProject();
        const text = (await this.disk.text(file, bytesLimitFor(file, LIMITS.buildFileBytes))) ?? '';
        // What is not UTF-8 has been decoded byte by byte.
        budget.add({ steps: text.length * (hasStrayBytes(text) ? STEPS.strayByte : STEPS.character), seconds: 0 });
        refuseUtf16(basename(file), text);
        return text;
      }),
    );
  }

  /** Nothing where there is no package.json, or none that can be read. */
  async packageIn(folder: string): Promise<Json | undefined> {
    const value = await this.parsed(join(folder, 'package.json'), 'plain JSON');
    return value === undefined ? undefined : objectOf(value);
  }

  yaml(file: string): Promise<Field | undefined> {
    return this.parsed(file, 'YAML');
  }

  jsonWithComments(file: string): Promise<Field | undefined> {
    return this.parsed(file, 'JSON');
  }

  /** Nothing for a file that is missing, empty, malformed or refused. */
  parsed<S extends keyof Parsed>(file: string, syntax: S): Promise<Parsed[S] | undefined> {
    return this.once(`${syntax} ${file}`, async () => {
      const text = await this.written(file);
      return text?.trim() ? this.within(file, (budget) => this.disk.parsed(file, syntax, text, budget)) : undefined;
    });
  }

  once<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result = (this.known.get(key) as Promise<T> | undefined) ?? work();
    this.known.set(key, result);
    return result;
  }
}
