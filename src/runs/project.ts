// `Project` is what a tool is given to find its runs: the project's files, read and parsed once, each within a budget.
import { Budget, ProjectCost } from '../core/engine/budget';
import { bytesLimitFor, LIMITS, Malformed, OverProjectLimit, Refusal, refuseUtf16, STEPS } from '../core/engine/limits';
import { type Config, patternCount, refuseLongLists } from '../core/formats/config';
import type { FileParser } from '../core/formats/extras';
import type { parse, Parsed } from '../core/formats/parse';
import { hasStrayBytes } from '../core/text/bytes';
import { lazily } from '../core/text/calls';
import type { Field } from '../core/text/fields/field';
import { withoutBom } from '../core/text/line-edits';
import { addTo } from '../core/text/lists';
import { basename, dirname } from '../core/text/paths';
import type { DeclaredRun } from './run';

/**
 * The name of a file that may show that a tool is used. `folder/name` is a name in a folder, and the name `*` stands
 * for any.
 */
export type Marker = string | RegExp;

/** A project's disk, as the workspace hands it in. */
export interface ProjectDisk {
  readonly root: string;
  /** The marker files, in the folders that git does not ignore. Outer ones come first. */
  readonly files: readonly string[];
  /** Whether `files` holds every file that fits this marker. */
  isMarker(marker: Marker): boolean;
  /** The runs that the project file states. */
  readonly declared: readonly DeclaredRun[];
  /** Undefined for a missing file. Throws a `Refusal` for a file that is unreadable or over the limit. */
  text(path: string, limit: number): Promise<string | undefined>;
  /**
   * Parses a text that is not a file of its own. The workspace hands it in, so that the editor's own process need not
   * load the parsers.
   */
  readonly parse: typeof parse;
  /** Throws as `parse` does, and remembers the result. */
  parsed<S extends keyof Parsed>(path: string, syntax: S, text: string, payer: Budget): Promise<Parsed[S]>;
  /** The first lines of a file of any size. Empty if the file cannot be read. */
  startOf(path: string): Promise<string>;
  kindAt(path: string): Promise<'file' | 'folder' | undefined>;
  /** The path as the disk spells it. A file may name it in another case or Unicode form, where the disk allows that. */
  spelling(path: string): Promise<string>;
  /** The files and folders directly in a folder of the project. */
  namesIn(folder: string): readonly string[];
}

/** A build file or a config file that could not be understood. */
export interface UnparsedFile {
  readonly file: string;
  /**
   * Only a `malformed` file is known to be broken. A file is `crowded out` when the other files have used up the
   * project's budget.
   */
  readonly kind: 'malformed' | 'refused' | 'crowded out' | 'outside';
  /** Why, in a whole sentence. */
  readonly cause: string;
  readonly line?: number;
}

function unparsedBy(file: string, refusal: Refusal): UnparsedFile {
  if (refusal instanceof Malformed) return { file, kind: 'malformed', cause: refusal.message, line: refusal.line };
  return { file, kind: refusal instanceof OverProjectLimit ? 'crowded out' : 'refused', cause: refusal.message };
}

/**
 * All that a tool may ask about a project. Each file is read and parsed at most once, within that file's budget. A file
 * for which that fails is noted in `unparsed`.
 */
export class Project implements FileParser {
  readonly root: string;
  private readonly unparsedFiles = new Map<string, UnparsedFile>();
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

  get unparsed(): UnparsedFile[] {
    return [...this.unparsedFiles.values()];
  }

  /** A file's first refusal is kept, as any later problem with that file follows from it. */
  note(unparsed: UnparsedFile): void {
    if (this.unparsedFiles.get(unparsed.file)?.kind !== 'refused') this.unparsedFiles.set(unparsed.file, unparsed);
  }

  isMalformed(file: string): boolean {
    return this.unparsedFiles.get(file)?.kind === 'malformed';
  }

  /**
   * Does work on a file's content, charged to that file's budget. Refused work is noted, and gives undefined.
   * A project and its budgets outlive a check, so work that every check asks for must go through `once`.
   */
  async within<T>(file: string, work: (budget: Budget) => T | Promise<T>): Promise<T | undefined> {
    const budget = this.budgets.get(file) ?? new Budget(basename(file), this.cost);
    this.budgets.set(file, budget);
    try {
      return await work(budget);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.note(unparsedBy(file, error));
      return undefined;
    }
  }

  /** Charges these steps to the file's budget. If they are over it, that is noted, and the answer is false. */
  async affords(file: string, steps: number): Promise<boolean> {
    const isPaid = await this.within(file, (budget) => {
      budget.spend(steps);
      return true;
    });
    return !!isPaid;
  }

  filesNamed(name: Marker): readonly string[] {
    if (!this.disk.isMarker(name)) throw new Error(`No tool has ${name} among its markers.`);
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

  yaml(file: string): Promise<Field | undefined> {
    return this.parsed(file, 'YAML');
  }

  jsonWithComments(file: string): Promise<Field | undefined> {
    return this.parsed(file, 'JSON');
  }

  /** Undefined for a file that is missing, empty, malformed or refused. */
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

/**
 * Charges the matching of these entries to the config's budget, and says whether that suffices. A pattern that stands
 * in many files is compiled, and charged, once.
 */
export async function affordsEntries(
  project: Project,
  config: Config,
  file: string,
  entries: readonly string[],
): Promise<boolean> {
  if (!entries.length) return true;
  const compiled = await project.once('patterns paid for', async () => new Set<string>());
  const isPaid = await project.within(file, (budget) => {
    refuseLongLists(config, basename(file), entries);
    // Where each entry bears on the paths of the others, the work grows with the square of their number.
    if (config.mostEntries) budget.spend(entries.length ** 2 * STEPS.value);
    for (const entry of entries) {
      const price = compiled.has(entry) ? STEPS.entry : STEPS.pattern + entry.length ** 2 * STEPS.searchedCharacter;
      budget.spend(patternCount(entry) * price);
    }
    for (const entry of entries) compiled.add(entry);
    return true;
  });
  return !!isPaid;
}
