import * as vscode from 'vscode';
import type { Config } from '../core/formats/config';
import { type Format, readsAsConfig } from '../core/formats/format';
import { basename, join } from '../core/text/paths';
import type { GivenFormats } from '../fixes/renames/readers';
import type { DocumentRequest } from '../service/protocol';
import { GIT } from '../tools/git/index';
import { formatCalled, formatOfPath, FORMATS, NAME_ENDINGS } from '../tools/registry';
import { readSettings } from './settings';
import type { Uris } from './uris';

/** The key of the stored choices: a map from a document's URI to a format's id. */
const CHOSEN_FORMATS = 'chosenFormats';
const IGNORE = 'ignore';
/** The second is what another extension calls a .gitignore. */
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

/** Knows which documents are ignore files or config files with entries, and of which format. */
export class IgnoreDocuments implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChoose = this.changed.event;
  /** For each document's URI, the id of a run. It is not stored. */
  private readonly chosenRuns = new Map<string, string>();
  /** For each document's URI, the id of the format that the project file gives it. */
  private readonly projectFormats = new Map<string, string>();
  private readonly looks = new WeakMap<vscode.TextDocument, { version: number; config: Config; answer: boolean }>();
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

  /** It is a config file, of which only the entries are ours to show anything on. */
  isConfig(document: vscode.TextDocument): boolean {
    const format = this.formatOf(document);
    return !!format && readsAsConfig(format, document.uri.path);
  }

  requestOf(document: vscode.TextDocument): DocumentRequest | undefined {
    const format = this.formatOf(document);
    if (!format) return undefined;
    const folders = this.uris.projects;
    // A file from outside, such as the global one, counts against the project that was last worked in.
    const project =
      this.uris.projectOf(document.uri) ?? folders.find((folder) => folder === this.lastProject) ?? folders.at(0);
    const hasPlace = !document.isUntitled || document.uri.path.startsWith('/');
    if (!hasPlace && project === undefined) return undefined;
    const place = document.isUntitled ? document.uri.with({ scheme: 'file' }) : document.uri;
    const file = hasPlace ? this.uris.pathOf(place) : join(project ?? '', document.uri.path);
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
    const scopes = [undefined, ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri)];
    const associated = new Set(scopes.flatMap((scope) => Object.keys(readSettings(scope).associations)));
    const globs = [...NAME_ENDINGS.map((ending) => `*${ending}`), 'info/exclude', ...associated, ...chosen];
    const languages = new Set([...GIT_LANGUAGES, ...FORMATS.flatMap(({ language }) => language ?? [])]);
    return [...globs.map((glob) => ({ pattern: anywhere(glob) })), ...[...languages].map((language) => ({ language }))];
  }

  /** What the user has said of files that may not be open. */
  get givenFormats(): GivenFormats {
    const folders = vscode.workspace.workspaceFolders ?? [];
    return {
      chosen: Object.fromEntries(
        Object.entries(this.chosen).map(([uri, id]) => [this.uris.pathOf(vscode.Uri.parse(uri)), id]),
      ),
      associations: Object.fromEntries(
        folders.map(({ uri }) => [this.uris.pathOf(uri), { ...readSettings(uri).associations }]),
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

  /** Gives highlighting to a file that has none. A language that something else provides is left alone. */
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
    const [{ version }, known] = [document, this.looks.get(document)];
    if (known?.version === version && known.config === config) return known.answer;
    const answer = config.mayHoldEntries(document.getText());
    this.looks.set(document, { version, config, answer });
    return answer;
  }

  private get chosen(): Readonly<Record<string, string>> {
    return this.state.get(CHOSEN_FORMATS, {});
  }
}
