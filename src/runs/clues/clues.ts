import { LIMITS, Refusal } from '../../engine/limits';
import type { Json } from '../../formats/format';
import { objectOf } from '../../formats/manifests';
import { type Field } from '../../text/fields/field';
import { jsonFields } from '../../text/fields/json';
import { yamlFields } from '../../text/fields/yaml';
import { lazily } from '../../text/lazily';
import { withoutBom } from '../../text/line-edits';
import { addTo } from '../../text/lists';
import { basename, dirname, join } from '../../text/paths';
import type { DeclaredRun } from '../run';

const GUESSED = 'The builds and packages that it describes were guessed, or not checked. Mend that, and check again.';

/** All that the finders know of a project. Whatever needs the disk is handed in as a function. */
export interface Project {
  readonly root: string;
  /** The files whose names may tell of a run, in the folders that git does not ignore. Outer ones come first. */
  readonly files: readonly string[];
  /** The runs that the project file states. */
  readonly declared: readonly DeclaredRun[];
  /** Nothing for a missing file. Throws a `Refusal` for one that is unreadable or over the limit. */
  text(path: string, limit: number): Promise<string | undefined>;
  /** The first lines of a file of any size, or none. */
  startOf(path: string): Promise<string>;
  kindAt(path: string): Promise<'file' | 'folder' | undefined>;
  /** A file may name a path in another case or Unicode form, where the disk allows that. */
  spelling(path: string): Promise<string>;
  /** The files and folders directly in a folder of the project. */
  namesIn(folder: string): readonly string[];
}

/** A file that may tell of a run, and that could not be understood. */
export interface Unclear {
  readonly file: string;
  /** Why, what follows from it, and the cure. */
  readonly message: string;
  /** It could not even be read. */
  readonly isUnread: boolean;
}

/** Reads and parses each of a project's files at most once, and notes those that it cannot. */
export class Clues {
  readonly root: string;
  private readonly unclearFiles = new Map<string, Unclear>();
  private readonly known = new Map<string, Promise<unknown>>();
  private readonly byName = lazily(() => {
    const files = new Map<string, string[]>();
    for (const file of this.project.files) addTo(files, basename(file), file);
    return files;
  });

  constructor(readonly project: Project) {
    this.root = project.root;
  }

  get unclear(): Unclear[] {
    return [...this.unclearFiles.values()];
  }

  note(unclear: Unclear): void {
    this.unclearFiles.set(unclear.file, unclear);
  }

  filesNamed(name: string | RegExp): readonly string[] {
    const { files } = this.project;
    if (typeof name === 'string') return this.byName().get(name) ?? [];
    const fitting = new Set([...this.byName().keys()].filter((each) => name.test(each)));
    return fitting.size ? files.filter((file) => fitting.has(basename(file))) : [];
  }

  foldersWith(name: string): string[] {
    return this.filesNamed(name).map(dirname);
  }

  async has(path: string): Promise<boolean> {
    return (await this.project.kindAt(path)) !== undefined;
  }

  async firstFile(paths: readonly string[]): Promise<string | undefined> {
    for (const path of paths) if ((await this.project.kindAt(path)) === 'file') return path;
    return undefined;
  }

  async text(file: string, limit: number = LIMITS.buildFileBytes): Promise<string | undefined> {
    try {
      const text = (await this.project.kindAt(file)) === 'file' ? await this.project.text(file, limit) : undefined;
      return text && withoutBom(text);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.note({ file, message: `${error.message} ${GUESSED}`, isUnread: true });
      return undefined;
    }
  }

  /** Nothing where there is no package.json, or none that can be read. */
  packageIn(folder: string): Promise<Json | undefined> {
    return this.parsed(
      join(folder, 'package.json'),
      'JSON',
      (text) => objectOf(JSON.parse(text)),
      LIMITS.manifestBytes,
    );
  }

  yaml(file: string): Promise<Field | undefined> {
    return this.parsed(file, 'YAML', yamlFields);
  }

  jsonWithComments(file: string): Promise<Field | undefined> {
    return this.parsed(file, 'JSON with comments', jsonFields);
  }

  /** Nothing for a missing or an empty file. `parse` throws for a text that is malformed. */
  parsed<T>(
    file: string,
    syntax: string,
    parse: (text: string) => T | Promise<T>,
    limit?: number,
  ): Promise<T | undefined> {
    return this.once(`${syntax} ${file}`, async () => {
      const text = await this.text(file, limit);
      try {
        return text?.trim() ? await parse(text) : undefined;
      } catch {
        this.note({ file, message: `${basename(file)} is not valid ${syntax}. ${GUESSED}`, isUnread: false });
        return undefined;
      }
    });
  }

  once<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result = (this.known.get(key) as Promise<T> | undefined) ?? work();
    this.known.set(key, result);
    return result;
  }
}
