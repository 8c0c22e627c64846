// What the engine must know of a tool's rule syntax: how a line is read, how hits are decided, and how the disk is
// seen.
import type { Decider, Rule } from '../engine/rule';
import type { View } from '../engine/tree';

/** The mode of the lines that are built into a tool. */
export const BUILT_IN = 'built-in';
/** The mode of a packing tool's file in a subfolder of the package. */
export const NESTED = 'nested';

export interface Context {
  /** Empty at the top of a file, until a line switches it. */
  readonly mode: string;
  readonly ignoreCase?: boolean;
  readonly precompose?: boolean;
  /** From 2.52 on, git no longer reads the `**` in `a**` + `/b` as a wildcard for folders. */
  readonly modernGit?: boolean;
}

export interface Include {
  readonly path: string;
  /**
   * The included file's patterns are relative to its own folder, and `path` is relative to the including file's folder.
   */
  readonly rebased?: boolean;
  /** The included file may include further files. */
  readonly nests?: boolean;
  /** The tool stops if the included file is missing. */
  readonly required?: boolean;
}

/** A line holds rules (none, if it is a comment), or includes a file, or switches the mode. */
export type ParsedLine = readonly Rule[] | { readonly include: Include } | { readonly mode: string };

interface LineContext {
  /** The line is from a file in a subfolder. */
  readonly nested: boolean;
  /** Some file that is read has a `!` line. */
  readonly negations: boolean;
  /** Whether one of the line's tests with this tag matches a file on disk. */
  readonly hitsFile: (tag: string) => boolean;
}

export interface Dialect {
  /** Throws `BadPattern` for a pattern that the tool cannot read. */
  readonly read: (line: string, context: Context) => ParsedLine;
  /** The other dialect that reads the lines of a mode, so that both can share the compiled rules. */
  readonly leavesTo?: (mode: string) => Dialect | undefined;
  readonly decider: Decider;
  /** How other releases of the tool decide. Where a file would fare otherwise, the counts are approximate. */
  readonly dissent?: { readonly decider: Decider; readonly cause: string };
  readonly view: View;
  /** Why the tool may read a line otherwise than `read` does. The text follows words such as "Line 3". */
  readonly doubt?: (line: string, surroundings: LineContext) => string | undefined;
  /** The tool takes a BOM for part of the first line. */
  readonly keepsBom?: boolean;
  readonly keepsCr?: boolean;
  /** The text as a whole is trimmed before it is split. */
  readonly trimsFile?: boolean;
  readonly stopsAtBadBytes?: boolean;
  readonly diesOnBadPattern?: boolean;
  /** Regular expressions are the syntax, or part of it. */
  readonly regex?: boolean;
  /** The tool tests a folder without its slash, so only `!name` reopens one, and `!name/` does not. */
  readonly asksWithoutSlash?: boolean;
  /**
   * A nested file's patterns see the path from the top. Such a file is read with its folder, relative to the top, as
   * the mode.
   */
  readonly nestedFromTop?: boolean;
  /** A rule that each file of this dialect holds before its first line. */
  readonly preamble?: () => Rule;
  /** Prefixes that make a line a glob in any mode; the first also anchors the glob. */
  readonly globPrefixes?: readonly [anchored: string, floating: string];
}

export const EVERYTHING: View = { unseen: [], links: 'entry' };
