// Asks the user before a change that the gate finds risky, or that untracks files, and lists the affected paths.
import * as vscode from 'vscode';
import { withStars } from '../../core/lines/synthetic-paths';
import { inertText, plural } from '../../core/text/display';
import {
  type Affected,
  FOLDER_DOUBTS,
  type GateResult,
  type Harm,
  harmHeading,
  isUnsafe,
  letOutHeading,
} from '../../fixes/gate/result';
import type { Plan } from '../../fixes/plan';
import { MOST_LISTED, pathLines, pathsInBrief } from '../messages';
import type { Uris } from '../uris';

const UNTRACKING =
  'Untracking leaves the files on your disk. Once you commit that, they are removed for your teammates when they pull, and the history still keeps them.';
const LIST_ALL = 'List All…';

/** The lines of one paragraph of a dialog. */
type Paragraph = readonly string[];

export function askInDialog(
  question: string,
  paragraphs: readonly Paragraph[],
  ...answers: string[]
): Thenable<string | undefined> {
  const detail = paragraphs.map((lines) => lines.map(inertText).join('\n')).join('\n\n');
  return vscode.window.showWarningMessage(inertText(question), { modal: true, detail }, ...answers);
}

function filesIn(uris: Uris, paths: readonly string[]): string {
  return paths.length === 1 ? pathsInBrief(uris, paths) : plural(paths.length, 'file');
}

/** Where the dialog has no room for all the files, a list shows them, and the question comes again. */
async function askAboutTracked(
  uris: Uris,
  tracked: readonly string[],
  question: string,
  more: readonly Paragraph[],
  answers: readonly string[],
): Promise<string | undefined> {
  const paragraphs = [...(tracked.length > 1 ? [pathLines(uris, tracked)] : []), ...more, [UNTRACKING]];
  for (;;) {
    const answer = await askInDialog(
      question,
      paragraphs,
      ...answers,
      ...(tracked.length > MOST_LISTED ? [LIST_ALL] : []),
    );
    if (answer !== LIST_ALL) return answer;
    const items = tracked.map((path) => ({ label: inertText(uris.shown(path)) }));
    const title = `${plural(tracked.length, 'file')} that would be untracked`;
    await vscode.window.showQuickPick(items, { title, placeHolder: 'Press Escape to go back to the question' });
  }
}

export async function agreesToUntrack(uris: Uris, tracked: readonly string[]): Promise<boolean> {
  return !!(await askAboutTracked(uris, tracked, `Untrack ${filesIn(uris, tracked)}?`, [], ['Untrack']));
}

function withPaths(uris: Uris, heading: string, { files, paths }: Pick<Affected, 'files' | 'paths'>): Paragraph {
  if (!files) return [`${heading}, such as ${withStars(pathsInBrief(uris, paths))}.`];
  return files === 1
    ? [`${heading}: ${pathsInBrief(uris, paths)}.`]
    : [`${heading}:`, ...pathLines(uris, paths, files)];
}

function changedFiles(uris: Uris, { changes }: Plan): Paragraph[] {
  const paths = changes.map(({ file }) => file);
  return paths.length
    ? [withPaths(uris, paths.length > 1 ? 'Files to change' : 'File to change', { files: paths.length, paths })]
    : [];
}

function risksOf(uris: Uris, { letOut, folderDoubt, difference, newlyIgnored }: GateResult): Paragraph[] {
  const paragraphs = letOut.map((each) => withPaths(uris, letOutHeading(each), each));
  if (!folderDoubt) return paragraphs;
  const hidden = { files: difference.ignored, paths: newlyIgnored };
  const ignores = hidden.files ? [withPaths(uris, `It would ignore ${plural(hidden.files, 'more file')}`, hidden)] : [];
  return [...paragraphs, [FOLDER_DOUBTS[folderDoubt]], ...ignores];
}

function questionAbout(harms: readonly Harm[], isInDoubt: boolean, unsafe: readonly GateResult[]): string {
  const secret = harms.find(({ kind }) => kind === 'secret');
  if (secret) return secret.files ? 'This change exposes a secret.' : 'This change may expose a secret.';
  if (harms.length) return 'This change does more than it is meant to.';
  if (isInDoubt) return 'IgnoreLens could not check everything that this change does.';
  return unsafe.some(({ letOut }) => letOut.length)
    ? 'This fix lets out files that no line names exactly.'
    : 'This fix may be meant for another folder.';
}

async function agreesToHarm(uris: Uris, plan: Plan): Promise<boolean> {
  const { gateResults, changes, tracked, purpose, isRepair } = plan;
  // A plan that offers to untrack asks about tracked files in a question of its own.
  const harms = gateResults
    .flatMap((gateResult) => gateResult.harms)
    .filter(({ kind }) => kind !== 'tracked' || !tracked);
  const doubts = gateResults.flatMap(({ status, doubt }) => (status === 'harmful' && doubt ? [[doubt]] : []));
  const unsafe = isRepair ? gateResults.filter(isUnsafe) : [];
  if (!changes.length || !(harms.length || doubts.length || unsafe.length)) return true;
  const paragraphs = [
    ...(purpose ? [[purpose]] : []),
    ...harms.map((harm) => withPaths(uris, harmHeading(harm), harm)),
    ...unsafe.flatMap((gateResult) => risksOf(uris, gateResult)),
    ...doubts,
    ...changedFiles(uris, plan),
  ];
  return !!(await askInDialog(questionAbout(harms, doubts.length > 0, unsafe), paragraphs, 'Change Anyway'));
}

/** Returns the files to untrack along with the plan, or undefined if the user cancels. A harmless plan asks nothing. */
export async function consentTo(uris: Uris, plan: Plan): Promise<readonly string[] | undefined> {
  if (!(await agreesToHarm(uris, plan))) return undefined;
  const { tracked = [], changes } = plan;
  if (!tracked.length) return [];
  const [ruleOnly, untrackToo] = ['Add Rule Only', changes.length ? 'Untrack and Ignore' : 'Untrack'];
  const answer = await askAboutTracked(
    uris,
    tracked,
    `Git tracks ${filesIn(uris, tracked)}, and a rule has no effect on tracked files.`,
    changedFiles(uris, plan),
    changes.length ? [ruleOnly, untrackToo] : [untrackToo],
  );
  if (answer === untrackToo) return tracked;
  return answer === ruleOnly ? [] : undefined;
}
