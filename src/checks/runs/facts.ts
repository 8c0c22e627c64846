import type { Entry } from '../../core/engine/rule';
import type { Format } from '../../core/formats/format';
import { quote, quotedPath } from '../../core/text/display';
import type { Policy } from '../../policy/policy';
import { type Location, type Reach, type Run, titleOf } from '../../runs/run';
import { nameOf } from '../places';
import { type FileProblem, WHOLE_FILE } from '../problem';

/** What every check of a run knows. */
export interface RunFacts {
  readonly run: Run;
  readonly format: Format;
  readonly policy: Policy;
  readonly reach: Reach | undefined;
  /** A sentence for where a finding rests on a guess, or on a tool that may never be used. */
  readonly reservation: string | undefined;
  whyShipsIgnored(keptBy: Entry | undefined): string | undefined;
  /** Messages give paths relative to this folder. */
  readonly root: string;
  /** The rule file that exists and would take a rule for this path, or the config's list that does its job. */
  homeOf(path: string): Location | undefined;
  /** Whether a finding may stand on this rule file's lines, and quote them. */
  mayQuote(file: string): boolean;
}

export function shown({ root }: Pick<RunFacts, 'root'>, path: string): string {
  return quotedPath(root, path);
}

export function at({
  file,
  line,
  columns,
}: Location): Pick<FileProblem, 'file' | 'line' | 'columns' | 'isOfWholeFile'> {
  return line ? { file, line, ...(columns && { columns }) } : { file, ...WHOLE_FILE };
}

/** The tool as a sentence starts with it, and with its name where it may have other runs. */
export function subjectOf({ run, format }: RunFacts): string {
  return titleOf({ tool: format.title, name: run.name });
}

/** The line that a rule is on, if a finding may stand there. */
export function locationOfRule(facts: RunFacts, rule: Entry | undefined): Location | undefined {
  if (rule?.allowList && rule.file === undefined) return { file: rule.allowList.file, line: rule.allowList.line };
  return rule?.file !== undefined && facts.mayQuote(rule.file)
    ? { file: rule.file, line: rule.line, columns: rule.columns }
    : undefined;
}

/** Names a rule for a message that stands at `spot`. */
export function ruleInWords(facts: RunFacts, rule: Entry, spot: Location): string {
  if (rule.columns && rule.file === spot.file) return quote(rule.text);
  return rule.file === spot.file && rule.line === spot.line ? 'this line' : nameOf(rule, { ...facts, file: spot.file });
}

/** To be added to a message. */
export function reservations({ reservation }: RunFacts): string {
  return reservation ? ` ${reservation}` : '';
}
