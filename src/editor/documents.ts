// Knows which documents are ignore files, or config files with entries, and the format of each.
import * as vscode from 'vscode';
import type { Config } from '../core/formats/config';
import { type Format, readsAsConfig } from '../core/formats/format';
import { ancestors, basename, dirname, join } from '../core/text/paths';
import type { GivenFormats } from '../fixes/renames/readers';
import { PROJECT_FILE } from '../policy/project-file';
import type { DocumentRequest } from '../service/protocol';
import { GIT } from '../tools/git/index';
import { formatCalled, formatOfConfig, formatOfPath, FORMATS, NAME_ENDINGS } from '../tools/registry';
import { orNothing } from '../workspace/disk/file-system';
import { editorFiles } from './editor-files';
import type { Features } from './features';
import { allFolders, readSettings, SECTION } from './settings';
import type { Uris } from './uris';

/** The key of the stored choices: a map from a document's URI to a format's id. */
const CHOSEN_FORMATS = 'chosenFormats';
const IGNORE = 'ignore';
/** `gitignore` is the language id that another extension gives to a .gitignore. */
const GIT_LANGUAGES = [IGNORE, 'gitignore'];
/** VS Code gives this list of commits the language `ignore`. */
const NOT_PATTERNS = '.git-blame-ignore-revs';

const anywhere = (glob: string): string => (/^(?:\/|\*\*\/|[a-z]:)/i.test(glob) ? glob : `**/${glob}`);

/** An old revision in a diff has a scheme of its own, and no files around it to count. */
function hasFolders({ scheme }: vscode.Uri): boolean {
  const { workspaceFolders, fs } = vscode.workspace;
  return (
    scheme === 'file' ||
    !!workspaceFolders?.some(({ uri }) => uri.scheme === scheme) ||
    (scheme !== 'vscode-userdata' && !!fs.isWritableFileSystem(scheme))
  );
}

export class IgnoreDocuments implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChoose = this.changed.event;
  /** For each document's URI, the id of the run that the user chose. Unlike a chosen format, it is not stored. */
  private readonly chosenRuns = new Map<string, string>();
  /** For each document's URI, the id of the format that the project file gives it. */
  private readonly projectFormats = new Map<string, string>();
  private readonly entryChecks = new WeakMap<
    vscode.TextDocument,
    { version: number; config: Config; answer: boolean }
  >();
  private lastProject: string | undefined;

  constructor(
    private readonly state: vscode.Memento,
    private readonly uris: Uris,
  ) {}

  formatOf(document: vscode.TextDocument): Format | undefined {
    const { uri, languageId } = document;
    const { enabled, associations, configFiles } = readSettings(uri);
    if (!enabled || !(document.isUntitled || hasFolders(uri))) return undefined;
    const associated = Object.entries(associations).findLast(([glob]) =>
      vscode.languages.match({ pattern: anywhere(glob) }, document),
    )?.[1];
    const named =
      formatCalled(this.chosen[uri.toString()] ?? associated ?? this.projectFormats.get(uri.toString()) ?? '') ??
      formatOfPath(uri.path);
    if (named?.config && readsAsConfig(named, uri.path))
      return configFiles && !document.isUntitled && this.mayHoldEntries(document, named.config) ? named : undefined;
    if (named || basename(uri.path) === NOT_PATTERNS) return named;
    return GIT_LANGUAGES.includes(languageId) ? GIT : FORMATS.find(({ language }) => language === languageId);
  }

  /** Whether the document is a config file, in which only the entries get labels and hovers. */
  isConfig(document: vscode.TextDocument): boolean {
    const format = this.formatOf(document);
    return !!format && readsAsConfig(format, document.uri.path);
  }

  requestOf(document: vscode.TextDocument): DocumentRequest | undefined {
    const format = this.formatOf(document);
    if (!format) return undefined;
    const folders = this.uris.projects;
    // A file outside the workspace, such as git's global ignore file, is counted against the last active project.
    const project =
      this.uris.projectOf(document.uri) ?? folders.find((folder) => folder === this.lastProject) ?? folders.at(0);
    const hasPath = !document.isUntitled || document.uri.path.startsWith('/');
    if (!hasPath && project === undefined) return undefined;
    const uri = document.isUntitled ? document.uri.with({ scheme: 'file' }) : document.uri;
    const file = hasPath ? this.uris.pathOf(uri) : join(project ?? '', document.uri.path);
    const dirty = document.isDirty || document.isUntitled;
    return {
      file,
      format: format.id,
      project,
      text: document.getText(),
      dirty,
      chosenRun: this.chosenRuns.get(document.uri.toString()),
      isolated: !readSettings(document.uri).inheritRules,
    };
  }

  noteActive(document: vscode.TextDocument | undefined): void {
    this.lastProject = (document && this.uris.projectOf(document.uri)) ?? this.lastProject;
  }

  /** Every document that may be an ignore file, so that providers are not asked about all the others. */
  get selector(): vscode.DocumentFilter[] {
    const chosen = [...Object.keys(this.chosen), ...this.projectFormats.keys()].map((uri) =>
      basename(vscode.Uri.parse(uri).path).replace(/[*?[\]{}]/g, '?'),
    );
    const scopes = [undefined, ...allFolders()];
    const associated = new Set(scopes.flatMap((scope) => Object.keys(readSettings(scope).associations)));
    const globs = [...NAME_ENDINGS.map((ending) => `*${ending}`), 'info/exclude', ...associated, ...chosen];
    const languages = new Set([...GIT_LANGUAGES, ...FORMATS.flatMap(({ language }) => language ?? [])]);
    return [...globs.map((glob) => ({ pattern: anywhere(glob) })), ...[...languages].map((language) => ({ language }))];
  }

  /** The formats that the user has chosen or associated, for files that may not be open. */
  get givenFormats(): GivenFormats {
    return {
      chosen: Object.fromEntries(
        Object.entries(this.chosen).map(([uri, id]) => [this.uris.pathOf(vscode.Uri.parse(uri)), id]),
      ),
      associations: Object.fromEntries(
        allFolders().map((uri) => [this.uris.pathOf(uri), { ...readSettings(uri).associations }]),
      ),
    };
  }

  isChosen(document: vscode.TextDocument): boolean {
    return document.uri.toString() in this.chosen;
  }

  async choose(document: vscode.TextDocument, format: Format | undefined): Promise<void> {
    const others = Object.entries(this.chosen).filter(([uri]) => uri !== document.uri.toString());
    await this.state.update(
      CHOSEN_FORMATS,
      Object.fromEntries(format ? [...others, [document.uri.toString(), format.id]] : others),
    );
    const ownLanguages = [IGNORE, ...FORMATS.map(({ language }) => language)];
    const wanted = this.formatOf(document);
    if (wanted && ownLanguages.includes(document.languageId))
      await vscode.languages.setTextDocumentLanguage(document, wanted.language ?? IGNORE);
    this.changed.fire();
  }

  associate(uri: vscode.Uri, format: string | undefined): void {
    if (this.projectFormats.get(uri.toString()) === format) return;
    if (format) this.projectFormats.set(uri.toString(), format);
    else this.projectFormats.delete(uri.toString());
    this.changed.fire();
  }

  chooseRun(document: vscode.TextDocument, id: string): void {
    this.chosenRuns.set(document.uri.toString(), id);
    this.changed.fire();
  }

  /** Sets the language of a plain-text ignore file, for highlighting. Any other language is left alone. */
  highlight(document: vscode.TextDocument): void {
    const isByName = formatOfPath(document.uri.path) === this.formatOf(document);
    const format =
      document.languageId === 'plaintext' && !isByName && !this.isConfig(document)
        ? this.formatOf(document)
        : undefined;
    if (format) void vscode.languages.setTextDocumentLanguage(document, format.language ?? IGNORE);
  }

  dispose(): void {
    this.changed.dispose();
  }

  private mayHoldEntries(document: vscode.TextDocument, config: Config): boolean {
    const [{ version }, known] = [document, this.entryChecks.get(document)];
    if (known?.version === version && known.config === config) return known.answer;
    const answer = config.mayHoldEntries(document.getText());
    this.entryChecks.set(document, { version, config, answer });
    return answer;
  }

  private get chosen(): Readonly<Record<string, string>> {
    return this.state.get(CHOSEN_FORMATS, {});
  }
}

/** Whether a project file above the path may assign formats. Reading it here avoids starting the worker for nothing. */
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
  /**
   * Config files with no list of patterns. They have nothing to count in any format, so they are looked up only once
   * they gain a list.
   */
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
