// The extension's entry point: creates the editor's features and connects them.
import type * as vscode from 'vscode';
import { registerCommands } from './editor/commands/register';
import { SourceControlMenus } from './editor/commands/source-control';
import { Decorations } from './editor/decorations';
import { IgnoreDocuments, ProjectFormats } from './editor/documents';
import { EngineClient } from './editor/engine-client';
import type { Features } from './editor/features';
import { LiveCounts } from './editor/live-counts';
import { Log } from './editor/log';
import { LookAlikeCheck } from './editor/look-alike-check';
import { Problems } from './editor/problems';
import { ProjectCheck } from './editor/project-check';
import { registerProviders } from './editor/providers';
import { RenameFollower } from './editor/renames';
import { StatusBar } from './editor/status-bar';
import { Uris } from './editor/uris';
import { FilesView } from './editor/view/files-view';
import { registerWalkthrough } from './editor/walkthrough';

/** What `activate` returns for the tests and the benchmark. Not a public interface. */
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
  const status = new StatusBar(features);
  context.subscriptions.push(
    registerCommands(features, project, view),
    registerProviders(features, problems),
    registerWalkthrough(context.extension),
    new SourceControlMenus(uris),
    new Decorations(counts, documents),
    new ProjectFormats(features),
    new RenameFollower(features),
    status,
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
