// The report for people: each file's problems together, each with its line.
import { SEVERITIES } from '../../checks/shared/codes';
import { GARBLED } from '../../checks/shared/runner';
import { LIMITS } from '../../core/engine/limits';
import { number, plural, visible } from '../../core/text/display';
import { linesOf, withoutBom } from '../../core/text/line-edits';
import { addTo } from '../../core/text/lists';
import { PROJECT_FILE } from '../../policy/project-file';
import { projectFileOf } from '../../workspace/sources/project-file';
import { leadsOutOfProject } from '../../workspace/writing/boundary';
import type { Session } from '../session';
import { paint } from '../terminal';
import { type CheckReport, type Finding, furtherSecrets } from './report';

const COLOURS = { error: 'red', warning: 'yellow', info: 'blue' } as const;
const LONGEST_LINE = 160;

function hasOwnLine({ isOfWholeFile, code }: Finding): boolean {
  return !isOfWholeFile && !GARBLED.includes(code);
}

/** No lines are shown for a link that leads out of the project, as its target may be any file on the machine. */
async function linesToShow({ workspace, scope }: Session, file: string): Promise<string[]> {
  const repository = await workspace.repositoryOf(scope.project);
  const settings = await workspace.gitSettings(scope.project, repository);
  if (await leadsOutOfProject({ workspace, request: { ...scope, file }, repository, settings }, file)) return [];
  return linesOf(withoutBom((await workspace.inputs.text(file, LIMITS.fileBytes).catch(() => undefined)) ?? ''));
}

async function fileInWords(session: Session, file: string, findings: readonly Finding[]): Promise<string[]> {
  const lines = findings.some(hasOwnLine) ? await linesToShow(session, file) : [];
  const width = Math.max(...new Set(findings.map(({ line }) => String(line).length)));
  const rows = findings.flatMap((finding, index) => {
    const { line, severity, message, code } = finding;
    const text = hasOwnLine(finding) ? lines[line - 1] : undefined;
    const previous = index ? findings[index - 1] : undefined;
    const isShownAbove = previous?.line === line && hasOwnLine(previous);
    const shortened = text && text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : (text ?? '');
    const source = `  ${paint('dim', `${String(line).padStart(width)} |`)} ${visible(shortened)}`.trimEnd();
    const indent = ' '.repeat(finding.isOfWholeFile ? 2 : width + 5);
    const said = `${indent}${paint(COLOURS[severity], severity)}: ${visible(message)} ${paint('dim', `[${code}]`)}`;
    const further = furtherSecrets(session, finding).map((each) => `${indent}  ${visible(each)}`);
    return [...(finding.isOfWholeFile || isShownAbove ? [] : [source]), said, ...further];
  });
  return [paint('bold', visible(session.shown(file))), ...rows, ''];
}

function fixHint(findings: readonly Finding[]): string {
  const [safe, unsafe] = ['safe', 'unsafe'].map(
    (level) => findings.filter(({ fixLevel }) => fixLevel === level).length,
  );
  const ofSafe = safe ? ` Run with --fix to repair ${number(safe)}.` : '';
  if (!unsafe) return ofSafe;
  const repairs = plural(unsafe, safe ? 'more repair' : 'repair');
  return `${ofSafe} --fix --unsafe-fixes would make ${repairs}; preview with --diff --unsafe-fixes.`;
}

function summaryOf({ findings, files }: CheckReport, filesWithProblems: number): string {
  if (!findings.length) return `No problems in ${plural(files, 'ignore file')}.`;
  const counts = SEVERITIES.flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    if (!length) return [];
    return severity === 'info' ? `${number(length)} info` : plural(length, severity);
  });
  const found = `${plural(findings.length, 'problem')} in ${plural(filesWithProblems, 'file')}: ${counts.join(', ')}.`;
  return `${found} Checked ${plural(files, 'ignore file')}.${fixHint(findings)}`;
}

export async function asText(session: Session, report: CheckReport): Promise<string[]> {
  const byFile = new Map<string, Finding[]>();
  for (const finding of report.findings) addTo(byFile, finding.file, finding);
  const groups: string[][] = [];
  for (const [file, findings] of [...byFile].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const wholeFileFirst = findings.sort((a, b) => Number(!a.isOfWholeFile) - Number(!b.isOfWholeFile));
    groups.push(await fileInWords(session, file, wholeFileFirst));
  }
  const { exclude } = await projectFileOf(session.workspace, session.scope, session.project);
  const unchecked = exclude.length ? ` What ${PROJECT_FILE} excludes was not checked.` : '';
  return [...groups.flat(), summaryOf(report, byFile.size) + unchecked];
}
