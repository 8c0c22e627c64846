import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { EFFECTS } from '../engine/counts';
import { labeller, SYMBOLS } from '../engine/labels';
import type { ReportLine } from '../queries/count';
import type { FolderItem, Selection } from '../queries/files';
import { hasStrayBytes } from '../text/bytes';
import { plural, size, visible } from '../text/display';
import { basename } from '../text/paths';
import type { Features } from './features';
import { EFFECT_WORDS } from './hover';
import { uriOf } from './uris';

const VIEW = 'ignorelens.files';
const REFRESH_AFTER_MS = 400;
const REVEAL_ATTEMPTS = 4;
const MOST_CHILDREN = 2000;

/** A row of the view. Its children are worked out when it is opened. */
export interface Row extends vscode.TreeItem {
  readonly id: string;
  readonly parent?: Row;
  readonly line?: ReportLine;
  readonly files?: { readonly selection: Selection; readonly folder?: string; readonly withSizes: boolean };
}

const { Collapsed, None } = vscode.TreeItemCollapsibleState;

function lineRow(line: ReportLine): Row {
  return {
    id: `line ${line.line}`,
    line,
    label: `${line.line}: ${visible(line.text)}`,
    description: labeller([line])(line),
    collapsibleState: Collapsed,
  };
}

function effectRows(parent: Row, line: ReportLine): Row[] {
  return EFFECTS.filter((effect) => line[effect]).map((effect) => {
    const files = { selection: { line: line.line, effect }, withSizes: false };
    return {
      id: `${parent.id} ${effect}`,
      parent,
      files,
      label: `${SYMBOLS[effect]}${line[effect]}`,
      description: EFFECT_WORDS[effect],
      collapsibleState: Collapsed,
    };
  });
}

function itemRow(
  parent: Row,
  files: NonNullable<Row['files']>,
  { name, path, isFolder, files: count, bytes }: FolderItem,
): Row {
  const description = [isFolder && plural(count, 'file'), bytes !== undefined && size(bytes)]
    .filter(Boolean)
    .join(', ');
  const resourceUri = hasStrayBytes(path) ? undefined : uriOf(path);
  const common = {
    id: `${parent.id}/${name}`,
    parent,
    label: visible(name),
    description,
    resourceUri,
    tooltip: visible(path),
  };
  if (isFolder)
    return {
      ...common,
      files: { ...files, folder: path },
      iconPath: vscode.ThemeIcon.Folder,
      collapsibleState: Collapsed,
    };
  return {
    ...common,
    iconPath: vscode.ThemeIcon.File,
    collapsibleState: None,
    command: resourceUri && { title: 'Open', command: 'vscode.open', arguments: [resourceUri] },
  };
}

/** The files that an ignore file leaves out and keeps, and those behind each of its lines. */
export class FilesView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly subscriptions: vscode.Disposable[];
  /** The ignore file that was last active. It stays while the files that it lists are opened. */
  private document: vscode.TextDocument | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly features: Features) {
    this.subscriptions = [
      this.changed,
      this.view,
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      features.counts.onDidChange((document) => {
        this.follow();
        if (document !== this.document || features.counts.of(document)?.stale) return;
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.changed.fire(), REFRESH_AFTER_MS);
      }),
    ];
  }

  async show(line: number | undefined): Promise<void> {
    await vscode.commands.executeCommand(`${VIEW}.focus`);
    for (let attempt = 1; ; attempt++) {
      const row = this.topRows().find((each) => each.line && each.line.line === line);
      try {
        return await (row && this.view.reveal(row, { expand: 2, focus: true }));
      } catch (error) {
        // VS Code cannot reveal a row while the view is first filled, or refreshed.
        if (attempt === REVEAL_ATTEMPTS) throw error;
        await sleep(REFRESH_AFTER_MS);
      }
    }
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    if (!parent) return this.topRows();
    if (parent.line) return effectRows(parent, parent.line);
    const { files } = parent;
    const request = this.document && this.features.documents.requestOf(this.document);
    if (!files || !request) return [];
    const items = await this.features.engine.service
      .browse(request, files.selection, files.folder, files.withSizes)
      .catch(() => []);
    const rows = items.slice(0, MOST_CHILDREN).map((item) => itemRow(parent, files, item));
    const sum = (of: (item: FolderItem) => number): number => items.reduce((total, item) => total + of(item), 0);
    if (items.length > rows.length)
      rows.push({ id: `${parent.id}//more`, parent, label: `and ${items.length - rows.length} more` });
    if (typeof files.selection !== 'string' || files.folder) return rows;
    const description =
      plural(
        sum((item) => item.files),
        'file',
      ) + (files.withSizes ? `, ${size(sum((item) => item.bytes ?? 0))}` : '');
    return [
      {
        id: `${parent.id}//total`,
        parent,
        label: 'In all',
        description,
        iconPath: new vscode.ThemeIcon('symbol-number'),
      },
      ...rows,
    ];
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private follow(): void {
    const { counts } = this.features;
    const document = [vscode.window.activeTextEditor?.document, this.document].find((each) => each && counts.of(each));
    if (document === this.document) return;
    this.document = document;
    this.view.description = document && visible(basename(document.uri.path));
    void vscode.commands.executeCommand('setContext', 'ignorelens.hasFiles', !!document);
    this.changed.fire();
  }

  private topRows(): Row[] {
    const report = this.document && this.features.counts.of(this.document)?.report;
    if (!report) return [];
    const whole = (selection: 'ignored' | 'kept', label: string, icon: string, withSizes: boolean): Row => {
      return {
        id: selection,
        label,
        iconPath: new vscode.ThemeIcon(icon),
        files: { selection, withSizes },
        collapsibleState: Collapsed,
      };
    };
    return [
      report.ships ? whole('kept', 'What will ship', 'package', true) : whole('kept', 'Kept', 'eye', false),
      whole('ignored', 'Ignored', 'eye-closed', false),
      ...report.lines.filter((line) => EFFECTS.some((effect) => line[effect])).map(lineRow),
    ];
  }
}
