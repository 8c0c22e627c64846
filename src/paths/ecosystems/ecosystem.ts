// What is known of an ecosystem: how to recognise a project of it, and what its tools leave on disk.

export const DEPENDENCIES = 'installed packages';
export const PROVIDERS = 'installed providers and modules';
export const CACHE = 'a cache';
export const OUTPUT = 'build output';
export const REPORT = 'test reports';
export const LOCAL = "this machine's settings";

/** How to tell a tool's folder from a folder of source that has the same name. */
export interface ContentTest {
  /** Names that the tool gives to what it puts directly in the folder. */
  readonly signs?: RegExp;
  /** One sign speaks for the whole folder, as the tool fills it with other people's source. */
  readonly vouchesForAll?: boolean;
  /** Tells the names of files that the tool never writes. By default, that is any code. */
  readonly isSource?: (name: string) => boolean;
}

/** A file or folder that an ecosystem's tools leave on disk. */
export interface Fact {
  /** In git's syntax. With a leading slash the path lies beside the manifest, and without one anywhere. */
  readonly pattern: string;
  readonly holds: string;
  /** A rule is worthwhile before the path exists: always, or if the manifest's text or JSON passes this test. */
  readonly isExpected?: true | RegExp | ManifestTest;
  /** The ending of all files in such a folder, so that a rule for that ending is enough. */
  readonly ending?: string;
  /** The fact holds only where a file of this name lies beside the manifest. */
  readonly beside?: RegExp;
  /** Of nested manifests, only the outermost is sure to get this file or folder. */
  readonly isAtTop?: boolean;
  /** For a folder whose name does not say that a tool has made it. */
  readonly contentTest?: ContentTest;
  /** Among tests, such a file may be there on purpose. */
  readonly mayBeData?: boolean;
}

/** One value of a JSON file, at any depth. */
export interface JsonValue {
  /** The keys that lead to the value, from the outside in. */
  readonly keys: readonly string[];
  /** Set for a string. */
  readonly text?: string;
  readonly isTrue?: boolean;
}

/** A setting in a script, or in another file that is searched as text. */
export interface SettingInText {
  /** A pattern with the `g` flag, whose first group is the folder. */
  readonly names: RegExp;
  /** The folder is relative to the path that this pattern finds, if it finds one. */
  readonly relativeTo?: RegExp;
}

/** A setting in a JSON file. Its patterns are tested on a value's keys, joined by dots. */
export interface SettingInJson {
  readonly key: RegExp;
  /** For a value that is a command: a pattern with the `g` flag, whose first group is the folder. */
  readonly inCommand?: RegExp;
  /** The folder is relative to the path at this key, if there is one. */
  readonly relativeToKey?: RegExp;
  /** The setting has no effect where the value at this key is `true`. */
  readonly unlessKey?: RegExp;
}

/** A setting by which a project names a folder that a tool fills. */
export type OutputSetting = (SettingInText | SettingInJson) & {
  /** The name of a file beside the manifest, or a path from there. */
  readonly file: RegExp | string;
  /** The pattern of the usual folder, which the tool fills only where the setting is missing. */
  readonly replaces?: string;
  readonly holds?: string;
  readonly contentTest?: ContentTest;
  /** The tool empties the folder first, so nobody keeps other files in it. */
  readonly empties?: boolean;
};

/** Asks a question of all the values in a JSON manifest. */
export type ManifestTest = (values: readonly JsonValue[]) => boolean;

export interface Ecosystem {
  readonly name: string;
  readonly manifest: RegExp;
  /** A name that must lie beside the manifest too. */
  readonly alongWith?: RegExp;
  /** No other manifest here or below is a project's own. */
  readonly isSelfContained?: boolean;
  /** The ecosystem's tool builds the projects in its subfolders, and keeps their output with its own. */
  readonly buildsThoseBelow?: boolean;
  readonly facts: readonly Fact[];
  readonly settings?: readonly OutputSetting[];
  /** The ecosystem's builds leave programs without an extension, which only their first bytes give away. */
  readonly leavesPrograms?: boolean;
  /** The name of the program that a build leaves beside the manifest, from the manifest's text and the names there. */
  readonly programName?: (manifest: string, names: readonly string[]) => string | undefined;
}

/** One fact for each of the patterns, which are separated by spaces. */
export function facts(holds: string, patterns: string, more: Partial<Fact> = {}): Fact[] {
  return patterns.split(' ').map((pattern) => ({ pattern, holds, ...more }));
}
