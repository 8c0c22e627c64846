// Registers the commands, and shows their errors.
import * as vscode from 'vscode';
import type { Remedy } from '../../checks/shared/remedy';
import { Refusal } from '../../core/engine/limits';
import { plural } from '../../core/text/display';
import type { ProblemToAccept } from '../../fixes/accept';
import type { Titled } from '../../fixes/plan';
import type { DocumentPlan } from '../../service/protocol';
import type { Features } from '../features';
import { showError, showSuccess } from '../messages';
import { ruleAtCursor } from '../positions';
import type { ProjectCheck } from '../project-check';
import { changeSetting, readSettings } from '../settings';
import type { FilesView } from '../view/files-view';
import type { ViewRow } from '../view/rows';
import { addPattern, addToGit, addToOther, stopIgnoring } from './add';
import { applyToDocument } from './apply-plan';
import { chooseFormat } from './choose-format';
import { cleanUp } from './clean-up';
import { openRuleFile } from './open';
import { acceptProblem, applyRemedy, changeRow } from './remedy';
import { resourcesOf } from './resources';
import { suggestRules } from './suggest';
import { setIgnoreLocalChanges, showHiddenFiles, untrackFiles } from './tracking';
import { explainWhy } from './why';

async function toggle(): Promise<void> {
  const resource = vscode.window.activeTextEditor?.document.uri;
  await changeSetting('enabled', !readSettings(resource).enabled, resource);
}

export function registerCommands(features: Features, project: ProjectCheck, view: FilesView): vscode.Disposable {
  const { uris, engine, counts } = features;
  const pathsOf = (args: unknown[]): string[] => resourcesOf(uris, args).map(({ path }) => path);
  const cursorLine = (): number | undefined => {
    const editor = vscode.window.activeTextEditor;
    const report = editor && counts.of(editor.document)?.report;
    return report && ruleAtCursor(editor, report)?.line;
  };
  const commands: Record<string, (args: unknown[]) => unknown> = {
    refresh: () => counts.refresh(),
    toggle,
    cancelScan: () => engine.notify((service) => service.cancelScan()),
    chooseFormat: ([uri]) => chooseFormat(features, uri instanceof vscode.Uri ? uri : undefined),
    showFiles: ([line]) => view.show(typeof line === 'number' ? line : cursorLine()),
    showTotal: () => view.showTotal(),
    cleanUp: () => cleanUp(features),
    suggestRules: (args) => suggestRules(features, args),
    async checkAll() {
      if (!vscode.workspace.workspaceFolders?.length) throw new Refusal('Open a folder first.');
      const { problems, files } = await project.run();
      const troubled = plural(new Set(problems.map(({ file }) => file)).size, 'file');
      showSuccess(
        problems.length
          ? `${plural(problems.length, 'problem')} in ${troubled}`
          : `No problems in ${plural(files, 'ignore file')}`,
      );
      if (problems.length) await vscode.commands.executeCommand('workbench.actions.view.problems');
    },
    addToGitignore: (args) => addToGit(features, resourcesOf(uris, args), 'gitignore'),
    addToExclude: (args) => addToGit(features, resourcesOf(uris, args), 'exclude'),
    addToGlobal: (args) => addToGit(features, resourcesOf(uris, args), 'global'),
    addToOther: (args) => addToOther(features, resourcesOf(uris, args)),
    addPattern: (args) => addPattern(features, resourcesOf(uris, args)),
    stopIgnoring: (args) => stopIgnoring(features, resourcesOf(uris, args)),
    why: (args) => explainWhy(features, resourcesOf(uris, args)),
    openGitignore: (args) => openRuleFile(features, args, 'gitignore'),
    openExclude: (args) => openRuleFile(features, args, 'exclude'),
    openGlobal: (args) => openRuleFile(features, args, 'global'),
    untrack: (args) => untrackFiles(features, resourcesOf(uris, args)),
    ignoreLocalChanges: (args) => setIgnoreLocalChanges(features, pathsOf(args), true),
    resumeTrackingChanges: (args) => setIgnoreLocalChanges(features, pathsOf(args), false),
    showHiddenFiles: () => showHiddenFiles(features),
    async applyRepair([uri, fix]) {
      const document = await vscode.workspace.openTextDocument(uri as vscode.Uri);
      await applyToDocument(features, document, fix as Titled<DocumentPlan>, 'Applied the fix');
    },
    applyRemedy: ([folder, remedy]) => applyRemedy(features, folder as string | undefined, remedy as Remedy),
    acceptProblem: ([folder, problem]) =>
      acceptProblem(features, folder as string | undefined, problem as ProblemToAccept),
    exclude: ([row]) => changeRow(features, 'exclude', row as ViewRow | undefined),
    include: ([row]) => changeRow(features, 'include', row as ViewRow | undefined),
    reveal: ([path]) => vscode.commands.executeCommand('revealInExplorer', uris.uriOf(String(path))),
  };
  const register = ([name, run]: [string, (args: unknown[]) => unknown]): vscode.Disposable =>
    vscode.commands.registerCommand(`ignorelens.${name}`, async (...args: unknown[]) => {
      try {
        await run(args);
      } catch (error) {
        showError(error);
      }
    });
  return vscode.Disposable.from(...Object.entries(commands).map(register));
}
