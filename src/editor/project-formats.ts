import * as vscode from 'vscode';
import { ancestors, dirname, join } from '../core/text/paths';
import { PROJECT_FILE } from '../policy/project-file';
import { formatOfConfig } from '../tools/registry';
import { orNothing } from '../workspace/disk/file-system';
import { editorFiles } from './editor-files';
import type { Features } from './features';
import { readSettings, SECTION } from './settings';

/** The worker is started only where a project file above the path may give formats at all. */
async function mayHaveFormat(path: string): Promise<boolean> {
  for (const folder of ancestors(dirname(path))) {
    const bytes = await orNothing(() => editorFiles.read(join(folder, PROJECT_FILE)));
    if (bytes && /"(?:associations|runs)"/.test(Buffer.from(bytes).toString())) return true;
  }
  return false;
}

/** Gives open documents the formats that their project's .ignorelens.json names. */
export class ProjectFormats implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable[];
  /** A config file without a list has nothing to count in any format, so it is asked about only once it has one. */
  private readonly withoutList = new WeakSet<vscode.TextDocument>();

  constructor(private readonly features: Features) {
    const { workspace } = vscode;
    const watcher = workspace.createFileSystemWatcher(`**/${PROJECT_FILE}`);
    const reviewAll = (): void => workspace.textDocuments.forEach((document) => void this.review(document));
    this.subscriptions = [
      watcher,
      watcher.onDidCreate(reviewAll),
      watcher.onDidChange(reviewAll),
      watcher.onDidDelete(reviewAll),
      workspace.onDidOpenTextDocument((document) => void this.review(document)),
      workspace.onDidChangeTextDocument(({ document }) => this.withoutList.has(document) && void this.review(document)),
      workspace.onDidChangeConfiguration(
        (change) =>
          ['enabled', 'configFiles'].some((key) => change.affectsConfiguration(`${SECTION}.${key}`)) && reviewAll(),
      ),
    ];
    reviewAll();
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async review(document: vscode.TextDocument): Promise<void> {
    const { uri } = document;
    const { engine, documents, uris } = this.features;
    const project = uris.projectOf(uri);
    if (project === undefined || !readSettings(uri).enabled) return;
    if (formatOfConfig(uri.path) && !documents.formatOf(document)) return void this.withoutList.add(document);
    this.withoutList.delete(document);
    const ask = (): Promise<string | undefined> => engine.service.associatedFormat({ project }, uris.pathOf(uri));
    documents.associate(
      uri,
      (await mayHaveFormat(uris.roughPathOf(uri))) ? await ask().catch(() => undefined) : undefined,
    );
  }
}
