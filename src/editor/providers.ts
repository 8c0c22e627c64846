// Registers the language providers, and registers them again when other files become ignore files.
import * as vscode from 'vscode';
import { ALL_FORMATS } from '../tools/registry';
import { suggestLensProvider } from './commands/suggest';
import type { Features } from './features';
import { hoverProvider } from './hover';
import { completionProvider, hideUnderlinesAtSquiggles, linkProvider } from './paths-in-rules';
import type { Problems } from './problems';
import { QuickFixes } from './quick-fixes';
import { SECTION } from './settings';

export function registerProviders(features: Features, problems: Problems): vscode.Disposable {
  const { languages, Disposable } = vscode;
  const register = (): vscode.Disposable => {
    const { selector } = features.documents;
    const configs = [...new Set(ALL_FORMATS.flatMap(({ config }) => config?.names ?? []))].map((name) => ({
      pattern: `**/${name}`,
    }));
    return Disposable.from(
      languages.registerHoverProvider([...selector, ...configs], hoverProvider(features)),
      languages.registerCompletionItemProvider(selector, completionProvider(features), '/', '.'),
      languages.registerDocumentLinkProvider(selector, linkProvider(features)),
      languages.registerCodeLensProvider(selector, suggestLensProvider(features)),
    );
  };
  let registered = register();
  const renew = (): void => {
    registered.dispose();
    registered = register();
  };
  return Disposable.from(
    new Disposable(() => registered.dispose()),
    // Any file can have a problem: a Dockerfile, a package's manifest, or the secret itself.
    languages.registerCodeActionsProvider('*', new QuickFixes(features, problems), {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
    hideUnderlinesAtSquiggles(features),
    features.documents.onDidChoose(renew),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration(`${SECTION}.associations`) && renew(),
    ),
  );
}
