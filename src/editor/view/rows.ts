// Builds the rows of the IgnoreLens view.
import * as vscode from 'vscode';
import { EFFECTS } from '../../core/engine/counts';
import { labeller, lineInText, markOf } from '../../core/engine/labels';
import { hasStrayBytes } from '../../core/text/bytes';
import { filesAndSize, number, plural, size, visible } from '../../core/text/display';
import { basename, contains, relative } from '../../core/text/paths';
import type { ReportLine } from '../../queries/count';
import type { FolderItem, Selection } from '../../queries/files';
import { directionOf, effectInWords, effectWithFiles, labelInWords } from '../../queries/report-words';
import { locationInWords, titleOf } from '../../runs/run';
import type { DocumentReport, FlaggedPath, ProjectRun, RunSummary } from '../../service/protocol';
import { GIT } from '../../tools/git/index';
import { formatWithId } from '../../tools/registry';
import { lacksRules, suggestRulesCommand, takesSuggestions } from '../commands/suggest';
import { CHOOSE_FORMAT } from '../status-bar';
import type { Uris } from '../uris';

const MOST_CHILDREN = 2000;
const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;

const SCHEME = 'ignorelens-row';
const WARNING_COLOUR = 'list.warningForeground';

/**
 * A URI that gives a row the icon for its name, and no colour but ours. With the file's real URI the row would get
 * git's colours, and a secret that git ignores but another tool ships would be grey, as if left out.
 */
function undecorated(name: string, isFlagged: boolean): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${visible(name)}`, query: isFlagged ? 'flagged' : '' });
}

export function registerRowColours(): vscode.Disposable {
  return vscode.window.registerFileDecorationProvider({
    provideFileDecoration: ({ scheme, query }) =>
      scheme === SCHEME && query ? { color: new vscode.ThemeColor(WARNING_COLOUR), badge: '!' } : undefined,
  });
}

export interface FileList {
  readonly selection: Selection;
  readonly folder?: string;
  readonly withSizes: boolean;
  /** The list is that of the open document, whose text may be unsaved. */
  readonly isOfDocument: boolean;
}

/** A row of the view. Children are computed when the row is expanded. */
export interface ViewRow extends vscode.TreeItem {
  readonly id: string;
  readonly parent?: ViewRow;
  /** The run that the row belongs to. */
  readonly owner?: ProjectRun;
  readonly line?: ReportLine;
  readonly files?: FileList;
  /** The paths that the row's menu acts on. */
  readonly paths?: readonly string[];
}

const warningIcon = (): vscode.ThemeIcon => new vscode.ThemeIcon('warning', new vscode.ThemeColor(WARNING_COLOUR));

/** Without these words, a screen reader would read the row's tooltip instead of the row. */
function spoken(...parts: readonly string[]): Pick<ViewRow, 'accessibilityInformation'> {
  return { accessibilityInformation: { label: parts.filter(Boolean).join(', ') } };
}

function tooltipOf({ run, scope }: ProjectRun, summary: RunSummary | undefined): string {
  const shown = (path: string): string => relative(scope.project, path) || '.';
  const lines = [
    `Works in: ${shown(run.folder)}${run.guessed ? ' (a guess)' : ''}`,
    `Found in: ${locationInWords(scope.project, run.evidence)}`,
    ...(summary ? [`Rules: ${summary.sources.slice(0, 5).map(shown).join(', ') || 'none'}`, ...summary.gaps] : []),
    summary?.obsolete ?? [],
  ];
  return lines.flat().map(visible).join('\n');
}

/** `refusal` says why there is no summary. */
export function runTreeItem(owner: ProjectRun, summary?: RunSummary, refusal?: string): vscode.TreeItem {
  const { run } = owner;
  const { ships } = formatWithId(run.format);
  const count = (kind: FlaggedPath['kind']): number =>
    summary?.flagged.filter((each) => each.kind === kind).length ?? 0;
  const hasSeveralFolders = (vscode.workspace.workspaceFolders?.length ?? 0) > 1;
  const marks = [
    hasSeveralFolders && `in ${visible(basename(owner.scope.project))}`,
    count('leak') && plural(count('leak'), 'leak'),
    count('missing') && `${number(count('missing'))} missing`,
    summary && lacksRules(run, summary.sources) && 'no ignore file',
    run.guessed && 'a guess',
    summary?.obsolete && 'obsolete',
    run.isDoubtful && 'perhaps never published',
    summary?.approximate && 'approximate',
    summary?.gaps.length && 'incomplete',
    refusal && 'not counted',
  ];
  const icon = run.format === GIT.id ? 'source-control' : (ships && 'package') || 'tools';
  const label = visible(titleOf(run)) + (summary ? `: ${filesAndSize(summary.kept, summary.bytes)}` : '');
  const description = marks.filter(Boolean).join(', ');
  return {
    label,
    description,
    ...spoken(label, description, visible(refusal ?? '')),
    contextValue: takesSuggestions(run) ? 'run' : undefined,
    tooltip: refusal ? visible(refusal) : tooltipOf(owner, summary),
    iconPath: summary?.flagged.length ? warningIcon() : new vscode.ThemeIcon(icon),
    collapsibleState: Collapsed,
  };
}

export function documentRow(name: string, isConfig: boolean): ViewRow {
  return {
    id: 'document',
    label: visible(name),
    description: isConfig ? 'entry by entry' : 'line by line',
    iconPath: new vscode.ThemeIcon('list-ordered'),
    collapsibleState: Expanded,
  };
}

/** The row passes the document's URI, as another file may be active by the time of the click. */
export function formatRow(
  parent: ViewRow,
  { uri }: vscode.TextDocument,
  { tool, confidence }: DocumentReport,
): ViewRow {
  const label = 'Choose Format…';
  return {
    id: `${parent.id} format`,
    parent,
    label,
    description: tool,
    tooltip: confidence,
    ...spoken(label, `now ${tool}`),
    iconPath: new vscode.ThemeIcon('gear'),
    command: { title: label, command: CHOOSE_FORMAT, arguments: [uri] },
  };
}

/** The Suggest Rules row, for a run that has no ignore file. */
export function suggestionRows(
  parent: ViewRow,
  { run, scope }: ProjectRun,
  summary: RunSummary | undefined,
): ViewRow[] {
  if (!summary || !lacksRules(run, summary.sources)) return [];
  const [label, description] = ['Suggest Rules…', `there is no ${visible(basename(run.ruleFile))}`];
  const command = suggestRulesCommand(label, { owner: { run, scope } });
  const iconPath = new vscode.ThemeIcon('lightbulb');
  return [{ id: `${parent.id} suggest`, parent, label, description, ...spoken(label, description), iconPath, command }];
}

export function keptAndIgnoredRows(
  parent: ViewRow,
  owner: ProjectRun | undefined,
  ships: boolean,
  isOfDocument: boolean,
): ViewRow[] {
  const whole = (selection: 'ignored' | 'kept', label: string, icon: string, withSizes: boolean): ViewRow => ({
    id: `${parent.id} ${selection}`,
    parent,
    owner,
    label,
    iconPath: new vscode.ThemeIcon(icon),
    files: { selection, withSizes, isOfDocument },
    collapsibleState: Collapsed,
  });
  return [
    ships ? whole('kept', 'What will ship', 'package', true) : whole('kept', 'Kept', 'eye', false),
    whole('ignored', 'Ignored', 'eye-closed', false),
  ];
}

export function flaggedRows(
  uris: Uris,
  parent: ViewRow,
  owner: ProjectRun,
  flagged: readonly FlaggedPath[],
): ViewRow[] {
  return flagged.map(({ kind, path, message, at }, index) => {
    const selection = new vscode.Range((at.line ?? 1) - 1, 0, (at.line ?? 1) - 1, 0);
    const label = visible(relative(owner.run.folder, path));
    const description = kind === 'leak' ? 'a secret that leaks' : 'needed, but left out';
    return {
      id: `${parent.id} flagged ${index} ${path}`,
      parent,
      owner,
      paths: [path],
      label,
      description,
      ...spoken(label, description, visible(message)),
      tooltip: visible(message),
      iconPath: warningIcon(),
      resourceUri: undecorated(basename(path), true),
      contextValue: kind === 'leak' ? 'kept' : 'ignored',
      command: hasStrayBytes(at.file)
        ? undefined
        : { title: 'Open', command: 'vscode.open', arguments: [uris.uriOf(at.file), { selection }] },
    };
  });
}

export function lineRows(parent: ViewRow, { lines }: DocumentReport): ViewRow[] {
  return lines
    .filter((line) => EFFECTS.some((effect) => line[effect]))
    .map((line) => ({
      id: `line ${line.line}`,
      parent,
      line,
      label: `${lineInText(line)}: ${visible(line.text)}`,
      description: labeller([line])(line),
      tooltip: visible(labelInWords(line)),
      ...spoken(`Line ${lineInText(line)}: ${visible(line.text)}`, visible(labelInWords(line))),
      collapsibleState: Collapsed,
    }));
}

export function effectRows(parent: ViewRow, line: ReportLine): ViewRow[] {
  const direction = directionOf(line);
  return EFFECTS.filter((effect) => line[effect]).map((effect) => ({
    id: `${parent.id} ${effect}`,
    parent,
    files: { selection: { line: line.line, effect }, withSizes: false, isOfDocument: true },
    label: markOf(effect, line[effect], direction.isShipping),
    description: effectInWords(effect, direction),
    ...spoken(effectWithFiles(effect, line[effect], direction)),
    // VS Code forgets a request to expand a row if the view is refreshed meanwhile, so these rows start open.
    collapsibleState: Expanded,
  }));
}

function itemRow(uris: Uris, parent: ViewRow, files: FileList, leaks: readonly string[], item: FolderItem): ViewRow {
  const { name, path, isFolder, files: count, bytes } = item;
  const { owner } = parent;
  const leakCount = files.selection === 'kept' ? leaks.filter((leak) => contains(path, leak)).length : 0;
  const leak = isFolder ? plural(leakCount, 'leak') : 'a secret that leaks';
  const uri = hasStrayBytes(path) ? undefined : uris.uriOf(path);
  const description = [leakCount && leak, isFolder && plural(count, 'file'), bytes !== undefined && size(bytes)]
    .filter(Boolean)
    .join(', ');
  const row = {
    id: `${parent.id}/${name}`,
    parent,
    owner,
    paths: [path],
    label: visible(name),
    description,
    ...spoken(visible(name), isFolder ? 'folder' : '', description),
    resourceUri: uri && undecorated(name, leakCount > 0),
    tooltip: visible(path),
    contextValue: owner && typeof files.selection === 'string' ? files.selection : 'path',
  };
  if (isFolder)
    return {
      ...row,
      files: { ...files, folder: path },
      iconPath: vscode.ThemeIcon.Folder,
      collapsibleState: Collapsed,
    };
  const command = uri && { title: 'Open', command: 'vscode.open', arguments: [uri] };
  return { ...row, iconPath: leakCount ? warningIcon() : vscode.ThemeIcon.File, collapsibleState: None, command };
}

/** The first row of a list of kept or ignored files. */
export function sumRow(parent: ViewRow): ViewRow {
  return { id: `${parent.id}//total`, parent, label: 'In all', iconPath: new vscode.ThemeIcon('symbol-number') };
}

/** `inStatusBar` is what the status bar gives as the number of these files. */
export function itemRows(
  uris: Uris,
  parent: ViewRow,
  files: FileList,
  items: readonly FolderItem[],
  leaks: readonly string[],
  inStatusBar?: number,
): ViewRow[] {
  const rows = items.slice(0, MOST_CHILDREN).map((item) => itemRow(uris, parent, files, leaks, item));
  if (items.length > rows.length)
    rows.push({ id: `${parent.id}//more`, parent, label: `and ${number(items.length - rows.length)} more` });
  if (typeof files.selection !== 'string' || files.folder) return rows;
  const sum = (of: (item: FolderItem) => number): number => items.reduce((total, item) => total + of(item), 0);
  const [count, bytes] = [sum((item) => item.files), sum((item) => item.bytes ?? 0)];
  const inAll = filesAndSize(count, files.withSizes ? bytes : undefined);
  if (inStatusBar === undefined || inStatusBar === count) return [{ ...sumRow(parent), description: inAll }, ...rows];
  const description = `${inAll}, not ${number(inStatusBar)}`;
  const tooltip = `The status bar counts ${number(inStatusBar)}, by the rules up to the end of this file. This list also allows for tracked files and for the ignore files that outrank this one.`;
  return [{ ...sumRow(parent), description, tooltip, ...spoken('In all', inAll, tooltip) }, ...rows];
}
