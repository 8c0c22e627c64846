// The "Why Is This Ignored?" command.
import * as vscode from 'vscode';
import { inertText } from '../../core/text/display';
import { dirname } from '../../core/text/paths';
import type { Resource } from '../../fixes/resources';
import { type Answer, reasonInWords, verdictInWords } from '../../queries/answer-words';
import type { RulePlace } from '../../queries/explain-line';
import type { Features } from '../features';
import type { Uris } from '../uris';
import { openAtLine } from './resources';

interface Button extends vscode.MessageItem {
  press(): unknown;
}

interface AnswerItem {
  readonly label: string;
  readonly description: string;
  readonly detail: string;
  choose(): Promise<void> | void;
}

const folderOf = ({ path, project }: Resource): string => project ?? dirname(path);

function markedVerdict(answer: Answer, all: readonly Answer[]): string {
  return `${verdictInWords(answer, all)}${answer.guessed ? ' (a guess)' : ''}${answer.obsolete ? ' (obsolete)' : ''}`;
}

function summaryOf(answers: readonly Answer[]): string {
  return answers.map((answer) => markedVerdict(answer, answers)).join('; ');
}

async function open(uris: Uris, rule: RulePlace | undefined): Promise<void> {
  if (rule?.file) await openAtLine(uris, rule.file, rule.line);
}

/** The buttons that change how git tracks a path. Their commands ask, or offer Undo, themselves. */
function indexButtons({ path }: Resource, { tracking }: Answer): Button[] {
  if (!tracking) return [];
  const button = (title: string, command: string, paths: readonly string[]): Button => ({
    title,
    press: () => vscode.commands.executeCommand(`ignorelens.${command}`, { paths }),
  });
  const { withHiddenChanges, toUntrack } = tracking;
  return [
    ...(withHiddenChanges ? [button('Resume Tracking Changes', 'resumeTrackingChanges', [path])] : []),
    ...(toUntrack.length ? [button('Untrack…', 'untrack', toUntrack)] : []),
  ];
}

function ruleButton(uris: Uris, title: string, rule: RulePlace | undefined): Button[] {
  return rule?.file ? [{ title, press: () => open(uris, rule) }] : [];
}

async function pickAmong(placeHolder: string, rows: readonly AnswerItem[]): Promise<void> {
  const items = rows.map(({ label, description, detail, choose }) => {
    return { label: inertText(label), description: inertText(description), detail: inertText(detail), choose };
  });
  const options = { title: 'Why Is This Ignored?', placeHolder, matchOnDescription: true };
  await (await vscode.window.showQuickPick(items, options))?.choose();
}

function pickOtherTool(uris: Uris, resource: Resource, answers: readonly Answer[]): Promise<void> {
  return pickAmong(
    'Choose a tool to open the rule that decides',
    answers.slice(1).map((answer) => ({
      label: markedVerdict(answer, answers),
      description: uris.shown(answer.rule?.file ?? answer.folder),
      detail: reasonInWords(answer, folderOf(resource)),
      choose: () => open(uris, answer.rule),
    })),
  );
}

function showAnswer(uris: Uris, resource: Resource, answers: readonly Answer[]): void {
  const [git, ...others] = answers;
  const message = `${uris.shown(resource.path)}: ${summaryOf(answers)}. ${others.length ? 'For git: ' : ''}${reasonInWords(git, folderOf(resource))}`;
  const buttons = [
    ...ruleButton(uris, 'Open Rule', git.rule),
    ...ruleButton(uris, 'Open Blocked Negation', git.blockedNegation),
    ...indexButtons(resource, git),
    ...(others.length ? [{ title: 'Other Tools…', press: () => pickOtherTool(uris, resource, answers) }] : []),
  ];
  // Not awaited, so the command ends while the message is still shown.
  void vscode.window.showInformationMessage(inertText(message), ...buttons).then((button) => button?.press());
}

export async function explainWhy({ engine, uris }: Features, resources: readonly Resource[]): Promise<void> {
  const all = await engine.service.why(resources);
  if (resources.length === 1) return showAnswer(uris, resources[0], all[0]);
  const rows = resources.map((resource, at): AnswerItem => {
    const [git] = all[at];
    return {
      label: uris.shown(resource.path),
      description: summaryOf(all[at]),
      detail: reasonInWords(git, folderOf(resource)),
      choose: () => (indexButtons(resource, git).length ? showAnswer(uris, resource, all[at]) : open(uris, git.rule)),
    };
  });
  return pickAmong('Choose a file to open its rule, or to change how git tracks it', rows);
}
