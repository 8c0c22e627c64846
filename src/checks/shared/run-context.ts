// What a check of a run is given, and the phrases that such checks share. queries/check/check-run.ts supplies the context.
import type { RefusedLine } from '../../core/engine/limits';
import type { Entry, Verdict } from '../../core/engine/rule';
import type { Format } from '../../core/formats/format';
import { quote, quotedPath } from '../../core/text/display';
import { Project } from '../../runs/project';
import { type Location, type Need, type PathReach, type Reach, type Run, titleOf } from '../../runs/run';
import type { CheckPolicy } from './check';
import type { Severity } from './codes';
import type { JudgedFile } from './inspection';
import type { Suspect } from './secret-severity';
import { nameOf } from './wording';

/** The facts behind a promise are worked out when first asked for, and shared by all checks of the run. Paths are absolute. */
export interface RunContext {
  readonly run: Run;
  readonly format: Format;
  readonly policy: CheckPolicy;
  readonly project: Project;
  /** Messages give paths relative to this folder. */
  readonly root: string;
  /** The folder that the patterns of the run's rule file start from. */
  readonly ruleFolder: string;
  /** The run's own rule file or config list, if that exists and the tool reads it. */
  readonly ownRules: Location | undefined;
  /** Set if the run takes only some of the files that it keeps any further. */
  readonly reach: Reach | undefined;
  /** A sentence for the findings of a run that is guessed, or that may never happen. */
  readonly caveat: string | undefined;
  /** The tool's sentence on why it ships a file that git ignores. */
  whyShipsIgnored(keptBy: Entry | undefined): string | undefined;
  /** The existing rule file that would take a rule for this path, or the config's list that does its job. */
  homeOf(path: string): Location | undefined;
  /** Whether a finding may be shown on this rule file's lines, and quote them. */
  mayQuote(file: string): boolean;
  /** What the run's rules make of a path, which need not exist. */
  verdict(path: string, isFolder?: boolean): Verdict;
  /** The files with such a name that the run keeps. Each call walks the run's folder. */
  keptFiles(isWanted: (name: string) => boolean): Promise<string[]>;
  /** Whether the folder is a template from which new projects are made. */
  isTemplate(folder: string): Promise<boolean>;
  /** Where a finding about the run as a whole is shown. */
  location(): Promise<Location>;
  unseen(): Promise<Unseen[]>;
  /** Empty unless the run is git's. */
  committed(): Promise<Committed>;
  /** Empty unless the run is git's. */
  hiddenNeeds(): Promise<HiddenNeed[]>;
  /** What the run ships, compared with what git hides. Nothing if the run ships nothing, or can have no leak. */
  shipment(): Promise<Shipment | undefined>;
  /** The same under another release of the tool that the project may be using, if that may ship a secret. */
  variantShipment(): Promise<{ readonly run: Run; readonly shipment: Shipment } | undefined>;
  /** Empty unless the run ships files. */
  unmetNeeds(): Promise<UnmetNeed[]>;
  /** How grave this secret was when an earlier run with the same rules reported it. */
  reportedBefore(path: string): Severity | undefined;
}

/** The secrets that git tracks or would commit, and the files that were to be read for secrets and were not. */
export interface Committed {
  readonly secrets: readonly CommittedSecret[];
  readonly unread: readonly string[];
}

export interface CommittedSecret extends JudgedFile, Suspect {
  readonly severity: Severity;
}

export type StateInGit = 'ignored' | 'ignored by a personal file' | 'untracked' | 'tracked' | 'unknown' | "git's own";

/** A secret that a run keeps. */
export interface ShippedSecret extends Suspect {
  /** The negation that keeps the file, if there is one. */
  readonly keptBy: Entry | undefined;
  readonly inGit: StateInGit;
  /** The severity that applies if the file is sure to ship. */
  readonly severity: Severity;
}

/** A folder of installed packages, or `.git`. */
export interface Bulk {
  readonly path: string;
  files: number;
  /** The size of the first `measured` files. */
  bytes: number;
  measured: number;
}

export interface Shipment {
  readonly secrets: readonly ShippedSecret[];
  /** The folders with files that were to be read for secrets, and were not. */
  readonly unreadFolders: readonly string[];
  readonly bulk: readonly Bulk[];
  /** The other files that git ignores, and that the run neither needs nor asks for. */
  readonly ignoredByGit: { readonly files: number; readonly samples: readonly string[] };
}

/** Something that a run needs, and that a rule leaves out. */
export interface UnmetNeed {
  readonly need: Need;
  /** The need's own path, or the one of its alternatives that exists. */
  readonly path: string;
  /** A file that is left out. The path is synthetic if the need is not there yet. */
  readonly sample: string;
  readonly exists: boolean;
  readonly rule: Entry;
}

/** A file that git ignores and does not track, and that a clone would lack. */
export interface HiddenNeed {
  readonly path: string;
  readonly rule: Entry;
  /** Continues "but": `src/main.ts:1 imports it`. */
  readonly use: string;
  readonly usedAt?: Location;
  readonly isSure: boolean;
  /** The file itself, or the folder that is to come back with it. */
  readonly toRestore: string;
}

export type IndexFailure = 'untrusted' | 'virtual' | 'missing' | 'owner' | 'broken' | 'other';

/** Something that the checks could not look at. Paths are absolute. */
export type Unseen =
  | { readonly cause: 'limit'; readonly detail: string }
  | { readonly cause: 'cancelled' }
  | { readonly cause: 'index'; readonly top: string; readonly failure: IndexFailure; readonly detail: string }
  | { readonly cause: 'rules'; readonly path: string; readonly detail: string; readonly refusedAt?: RefusedLine }
  | { readonly cause: 'manifest'; readonly path: string; readonly detail: string }
  | {
      readonly cause: 'folder';
      readonly path: string;
      readonly detail: string;
      readonly isLoop: boolean;
      /** The tool takes nothing from it, whatever it holds. */
      readonly isIgnored: boolean;
    };

export function shown({ root }: Pick<RunContext, 'root'>, path: string): string {
  return quotedPath(root, path);
}

/** Names the run at the start of a sentence: the tool, and the run's name if it has one. */
export function runTitle({ run, format }: RunContext): string {
  return titleOf({ tool: format.title, name: run.name });
}

/** The line that a rule is on, if a finding may be shown there. */
export function locationOfRule(context: RunContext, rule: Entry | undefined): Location | undefined {
  if (rule?.allowList && rule.file === undefined) return { file: rule.allowList.file, line: rule.allowList.line };
  return rule?.file !== undefined && context.mayQuote(rule.file)
    ? { file: rule.file, line: rule.line, columns: rule.columns }
    : undefined;
}

/** Names a rule for a message that is shown at `location`. */
export function ruleInWords(context: RunContext, rule: Entry, location: Location): string {
  if (rule.columns && rule.file === location.file) return quote(rule.text);
  return rule.file === location.file && rule.line === location.line
    ? 'this line'
    : nameOf(rule, { ...context, file: location.file });
}

/** The run's caveat, ready to be appended to a message. */
export function caveatSuffix({ caveat }: RunContext): string {
  return caveat ? ` ${caveat}` : '';
}

/** The home of a finding about a path that the run takes: its rule file, or else the instruction or file that states the run. */
export function homeOfTaken(context: RunContext, path: string, reach: PathReach | undefined): Location {
  return context.homeOf(path) ?? reach?.at ?? context.reach?.first ?? context.run.evidence;
}
