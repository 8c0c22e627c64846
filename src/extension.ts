import type * as vscode from 'vscode';
import { registerCommands } from './editor/commands/register';
import { Decorations } from './editor/decorations';
import { IgnoreDocuments } from './editor/documents';
import { EngineClient } from './editor/engine-client';
import type { Features } from './editor/features';
import { LiveCounts } from './editor/live-counts';
import { Log } from './editor/log';
import { LookAlikeCheck } from './editor/look-alike-check';
import { SourceControlMenus } from './editor/menus/source-control';
import { Problems } from './editor/problems';
import { ProjectCheck } from './editor/project-check';
import { ProjectFormats } from './editor/project-formats';
import { registerProviders } from './editor/providers';
import { RenameFollower } from './editor/renames';
import { ScanProgress } from './editor/scan-progress';
import { StatusBar } from './editor/status-bar';
import { Uris } from './editor/uris';
import { FilesView } from './editor/view/files-view';
import { registerWalkthrough } from './editor/walkthrough';

/** It serves the tests and the benchmark, and is no public interface. */
export interface Parts extends Features {
  readonly view: FilesView;
  readonly status: StatusBar;
}

export function activate(context: vscode.ExtensionContext): Parts {
  const log = new Log();
  const uris = new Uris();
  const engine = new EngineClient(context.asAbsolutePath('dist/worker.js'), log);
  const documents = new IgnoreDocuments(context.workspaceState, uris);
  const counts = new LiveCounts(engine, documents, uris, log);
  const features = { uris, engine, documents, counts };
  const project = new ProjectCheck(features);
  const lookAlikes = new LookAlikeCheck(features);
  const problems = new Problems(features, project, lookAlikes, context.extensionUri);
  const view = new FilesView(features);
  const scans = new ScanProgress(counts, engine);
  const status = new StatusBar(counts, documents, scans);
  context.subscriptions.push(
    registerCommands(features, project, view),
    registerProviders(features, problems),
    registerWalkthrough(context.extension),
    new SourceControlMenus(uris),
    new Decorations(counts, documents),
    new ProjectFormats(features),
    new RenameFollower(features),
    status,
    scans,
    problems,
    project,
    lookAlikes,
    view,
    counts,
    documents,
    engine,
    uris,
    log,
  );
  counts.review();
  return { ...features, view, status };
}
