// What a tool takes from the files around its rules, such as a manifest, and the interface through which it reads them.
import { Malformed, Refusal } from '../engine/limits';
import type { Rule } from '../engine/rule';
import { isUtf16 } from '../text/bytes';
import { basename } from '../text/paths';
import type { ParsedFile, PatternList } from './config';
import type { Parsed } from './parse';

/** Parses a project's files, each at most once. Gives undefined for a file that is missing, malformed or refused. */
export interface FileParser {
  parsed<S extends keyof Parsed>(file: string, syntax: S): Promise<Parsed[S] | undefined>;
}

/** What lies around a rule file. Paths are absolute, and unsaved text stands in for the disk. */
export interface Surroundings extends FileParser {
  /** The folder that the tool works in. */
  readonly folder: string;
  /** The outermost folder whose files the tool reads. */
  readonly top: string;
  /** The ignore file or config file that is counted. */
  readonly file: string;
  /** The tool's ignore file is there. */
  readonly hasRuleFile: boolean;
  readonly isRepository: boolean;
  kindAt(path: string): Promise<string | undefined>;
  isLink(path: string): Promise<boolean>;
  filesIn(folder: string): Promise<readonly string[]>;
  /** Undefined for a file that is missing or refused. */
  text(file: string): Promise<string | undefined>;
  /** Why `parsed` has given nothing for a file that is there. */
  refusalOf(file: string): Refusal | undefined;
  /** Another file in the syntax of the tool's config. If that file is refused, the tool's rules count as unknown. */
  config(file: string): Promise<ParsedFile | undefined>;
  /** The folders below that hold a file of one of these names. */
  foldersWith(names: readonly string[]): Promise<string[]>;
  /** The nearest file of this name in the folder or above it, within the repository. */
  nearest(name: string): Promise<string | undefined>;
  /** Git's index. Undefined outside a repository, or where git cannot be asked. */
  index(): Promise<{ readonly tracksFile: boolean; readonly againstRules: () => Promise<string[]> } | undefined>;
  /** Keeps a costly value from one keystroke to the next, until its version changes. */
  memo<T>(key: string, version: string, compute: () => T): T;
  /** Changes whenever a file that was read has changed. */
  readonly revision: number;
}

/** A line of the dialect, relative to `folder`, and the entry that it comes from. */
export interface ListedLine {
  readonly index: number;
  readonly folder: string;
  readonly line: string;
}

/** A file that the tool reads, and that IgnoreLens could not read. */
export interface UnknownFile {
  readonly path: string;
  /** A whole sentence. */
  readonly cause: string;
}

export interface Extras {
  /** Lines that come before the ignore files. */
  readonly defaults?: readonly string[];
  /** The format's own defaults do not apply. */
  readonly withoutDefaults?: boolean;
  /** The line that leaves out all that the allow-list of this name does not hold. */
  readonly unlisted?: { readonly name: string; readonly line: string };
  /** The config's own lists, where the files around the config change what the lists do. */
  readonly lists?: PatternList[];
  /** Lists that the tool takes from another file, on behalf of the counted one. */
  readonly borrowed?: { readonly from: ParsedFile; readonly lists: readonly PatternList[] };
  /** The lines that the config's entries stand for, where the tool does not take them as they are. */
  readonly listed?: readonly ListedLine[];
  /** Patterns that count although nobody wrote them, each with the mode to read it in. */
  readonly implied?: readonly (readonly [mode: string, pattern: string])[];
  /** Lines that come after the ignore files. */
  readonly last?: readonly string[];
  /** Lines in git's syntax that decide before any other rule is asked. */
  readonly always?: readonly string[];
  /** As `always`, but these lines match no folder. */
  readonly alwaysForFiles?: readonly string[];
  /** A rule that no line could express, with its description. It outranks all others. */
  readonly overriding?: { readonly rule: Rule; readonly text: string };
  /** The ignore files that the tool reads here, in place of those that its format names. All start from its folder. */
  readonly ignoreFiles?: readonly string[];
  /** Why the ignore files of the top folder are not read. The text follows the word "because". */
  readonly replacesTopFiles?: string;
  /** The folders that have a config of their own, which the tool takes for the files in them. */
  readonly handedOver?: readonly string[];
  /** The project uses a release that still reads the format's obsolete file. */
  readonly isStillRead?: boolean;
  /** Why the tool stops with an error. The text follows the word "as". */
  readonly failure?: string;
  /** The malformed file that the failure is due to. */
  readonly malformed?: { readonly file: string; readonly line?: number };
  /** A file that could not be read, which makes the other extras a guess. */
  readonly unknown?: UnknownFile;
  /** Why the counts are approximate. */
  readonly doubts?: readonly string[];
}

/**
 * Why a JSON file was not parsed: a `failure` if the tool cannot read it either, `unknown` if only IgnoreLens cannot.
 */
export async function faultOfFile(
  around: Surroundings,
  file: string,
): Promise<Pick<Extras, 'failure' | 'malformed' | 'unknown'>> {
  const refusal = around.refusalOf(file);
  if (!refusal) return {};
  if (refusal instanceof Malformed)
    return { failure: `${basename(file)} is not valid JSON`, malformed: { file, line: refusal.line } };
  if (isUtf16((await around.text(file)) ?? ''))
    return { failure: refusal.message.replace(/\.$/, ''), malformed: { file } };
  return { unknown: { path: file, cause: refusal.message } };
}
