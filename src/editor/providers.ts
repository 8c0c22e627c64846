import * as vscode from 'vscode';
import { ALL_FORMATS } from '../tools/registry';
import type { Features } from './features';
import { hoverProvider } from './hover';
import { hideUnderlinesAtSquiggles } from './link-underlines';
import { completionProvider, linkProvider } from './paths-in-rules';
import type { Problems } from './problems';
import { QuickFixes } from './quick-fixes';
import { SECTION } from './settings';
import { suggestOffer } from './suggest-offer';

/** Registers the language features, and again whenever other files become ignore files. */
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
      languages.registerCodeLensProvider(selector, suggestOffer(features)),
    );
  };
  let registered = register();
  const renew = (): void => {
    registered.dispose();
    registered = register();
  };
  return Disposable.from(
    new Disposable(() => registered.dispose()),
    // A finding may stand in a Dockerfile, in package.json or in the secret itself.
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
