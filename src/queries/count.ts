// Counts the files that each line of a rule file ignores or brings back. This runs on every keystroke.
import { fileFaults } from '../checks/file-faults';
import type { FileFacts } from '../checks/shared/inspection';
import { whiteSpace } from '../checks/stray-text';
import { countLines, type LineCounts } from '../core/engine/counts';
import { groupFiles } from '../core/engine/grouping';
import type { Labelled } from '../core/engine/labels';
import type { Decider } from '../core/engine/rule';
import type { Item } from '../core/formats/config';
import { confidenceInWords } from '../core/formats/format';
import { faultOf } from '../core/lines/meaning';
import { Probe } from '../core/lines/probe';
import { basename } from '../core/text/paths';
import { formatOfPath, isPrefixedRuleFile, toolOf } from '../tools/registry';
import type { Subject } from '../workspace/sources/subject';
import { doubtsOf, isApproximate } from './doubts';
import { surveyOf } from './walks';

export interface ReportLine extends Labelled {
  readonly text: string;
}

export interface CountReport {
  readonly format: string;
  readonly tool: string;
  /** How far the counts can be trusted, as a sentence. */
  readonly confidence: string;
  readonly approximate: boolean;
  /** What the tool does with the files that it keeps, if they leave the machine. */
  readonly ships: string | undefined;
  readonly root: string;
  readonly files: number;
  readonly ignored: number;
  /** The config has a list of what goes into the package, so the labels count the kept files. */
  readonly isShipping: boolean;
  readonly complete: boolean;
  /** What a reader must know before trusting the numbers. */
  readonly notes: readonly string[];
  readonly lines: readonly ReportLine[];
}

export function probeOf({ workspace, format, context }: Subject, mode: string = context.mode): Probe {
  return workspace.probes.of(format.dialect, { ...context, mode });
}

export function factsOf(subject: Subject): FileFacts {
  const { format, unread, failure, obsolete, entries, isConfig } = subject;
  // A config's bytes and line ends are left to its parser, so the checks of the text get none.
  const text = isConfig ? '' : subject.text;
  return {
    format,
    text,
    unread,
    failure,
    obsolete,
    probe: probeOf(subject),
    hasRules: entries.some(({ ownLine }) => ownLine),
  };
}

export function notesOf(subject: Subject): string[] {
  const { format, file, root, top, run, request } = subject;
  // A prefixed rule file may lie far from the folder that it governs, and only a run would show that folder.
  const isAssumed = !run && root !== top && isPrefixedRuleFile(basename(file)) && formatOfPath(file) === format;
  const fatal = subject.entries.find(({ rule }) => rule.invalid?.fatal);
  return [
    ...(subject.gap ? [`${subject.gap}, so the counts may be too low.`] : []),
    ...fileFaults(factsOf(subject)).map(({ message }) => message),
    ...(request.caveats ?? (isAssumed ? toolOf(format.id).countCaveats?.({ file }) : undefined) ?? []),
    ...(fatal
      ? [
          `${faultOf(format, fatal.rule)} (line ${fatal.columns ? fatal.line : fatal.ownLine || fatal.line}). The counts leave that line out.`,
        ]
      : []),
  ];
}

/** White space cannot be seen, so a line that stray white space spoils is pointed out even without a check. */
function whiteSpaceNote(subject: Subject, lines: readonly ReportLine[]): string[] {
  const probe = probeOf(subject);
  const suspects = lines.filter(({ state, text }) => state === 'unmatched' && text !== text.trim() && text.trim());
  const faults = suspects
    .slice(0, 20)
    .map(({ line, text }) => whiteSpace({ line, text, probe, rules: probe.rules(text) }, subject.format.title));
  const first = faults.find((fault) => fault?.severity === 'warning');
  return first ? [`Line ${first.line}: ${first.message}`] : [];
}

export function countsShipped({ isConfig, entries }: Subject): boolean {
  return isConfig && entries.some(({ allowList, unread }) => allowList && !unread);
}

/** What the label of a config's entry needs beyond its counts. */
function asEntry(
  subject: Subject,
  row: LineCounts,
  shipped: number | undefined,
): Pick<Labelled, 'place' | 'shipped' | 'aside'> {
  const { item } = subject.lines[row.line - 1];
  if (!item) return {};
  const aside = row.state === 'unmatched' && startsElsewhere(subject, item) ? 'outside the project' : undefined;
  return { place: { line: item.line, columns: item.columns }, shipped, aside: item.idle ?? aside };
}

export function startsElsewhere({ listing, root }: Subject, { text }: Item): boolean {
  return listing?.config.baseOf?.(text, root, undefined) !== undefined;
}

export function count(subject: Subject): CountReport {
  const { format, entries, gap } = subject;
  // Groups are merged only where one decider judges them. The `dissent` decider of another release needs them unmerged.
  const { ignoresRepeats, depthMatters }: Partial<Decider> = format.dialect.dissent ? {} : subject.decider;
  const grouping = groupFiles({ ...surveyOf(subject), mergesRepeats: ignoresRepeats, depthMatters });
  const counts = countLines(entries, grouping, subject.decider);
  const doubts = doubtsOf(subject, grouping.groups);
  const texts = new Map(subject.lines.map(({ line, text }) => [line, text]));
  const faults = new Map(
    entries.filter(({ rule }) => rule.invalid).map(({ ownLine, rule }) => [ownLine, faultOf(format, rule)]),
  );
  const isShipping = countsShipped(subject);
  const lines = counts.lines.map((row): ReportLine => {
    const unknown = gap && row.state === 'unmatched' ? 'scan incomplete' : undefined;
    if (subject.isConfig) Object.assign(row, asEntry(subject, row, isShipping ? counts.files - row.total : undefined));
    return Object.assign(row, {
      text: texts.get(row.line) ?? '',
      warning: row.state === 'invalid' ? faults.get(row.line) : unknown,
    });
  });
  return {
    format: format.id,
    tool: format.tool,
    confidence: confidenceInWords(format),
    approximate: isApproximate(format, doubts),
    ships: format.ships,
    root: subject.root,
    files: counts.files,
    ignored: counts.ignored,
    isShipping,
    complete: !gap,
    notes: [...notesOf(subject), ...doubts, ...(subject.isConfig ? [] : whiteSpaceNote(subject, lines))],
    lines,
  };
}
