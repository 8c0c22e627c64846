// Names the harm that the gate has found in a plan, and asks.
import * as vscode from 'vscode';
import type { Plan } from '../../actions/plan';
import { type Harm, harmInWords } from '../../queries/gate/ruling';
import { inertText, plural, quote, visible } from '../../text/display';
import { basename, dirname } from '../../text/paths';
import type { Uris } from '../uris';

const FILES_NAMED = 5;
const UNTRACKING =
  'Untracking leaves the files on your disk. Once you commit that, they are removed for your teammates when they pull, and the history still keeps them.';

function filesIn(paths: readonly string[]): string {
  return paths.length === 1 ? quote(basename(paths[0])) : plural(paths.length, 'file');
}

function listOf(uris: Uris, paths: readonly string[]): string[] {
  const more = paths.length > FILES_NAMED ? ` and ${paths.length - FILES_NAMED} more` : '';
  return paths.length > 1 ? [`${paths.slice(0, FILES_NAMED).map(uris.shown).map(quote).join(', ')}${more}.`] : [];
}

function ask(question: string, paragraphs: readonly string[], ...answers: string[]): Thenable<string | undefined> {
  const detail = paragraphs.map(visible).join('\n\n');
  return vscode.window.showWarningMessage(inertText(question), { modal: true, detail }, ...answers);
}

export async function agreesToUntrack(uris: Uris, tracked: readonly string[]): Promise<boolean> {
  return !!(await ask(`Untrack ${filesIn(tracked)}?`, [...listOf(uris, tracked), UNTRACKING], 'Untrack'));
}

function questionAbout(harms: readonly Harm[]): string {
  const secret = harms.find(({ kind }) => kind === 'secret');
  if (secret) return secret.files ? 'This change exposes a secret.' : 'This change may expose a secret.';
  return harms.length
    ? 'This change does more than it is meant to.'
    : 'IgnoreLens could not check everything that this change does.';
}

async function agreesToHarm(uris: Uris, { rulings, changes, tracked, purpose }: Plan): Promise<boolean> {
  // A plan that offers to untrack asks about tracked files in a question of its own.
  const harms = rulings.flatMap((ruling) => ruling.harms).filter(({ kind }) => kind !== 'tracked' || !tracked);
  const doubts = rulings.flatMap(({ judgement, doubt }) => (judgement === 'harmful' && doubt ? [doubt] : []));
  if (!changes.length || !(harms.length || doubts.length)) return true;
  const folder = uris.projectOf(uris.uriOf(changes[0].file)) ?? dirname(changes[0].file);
  const paragraphs = [...(purpose ? [purpose] : []), ...harms.map((harm) => harmInWords(harm, folder)), ...doubts];
  return !!(await ask(questionAbout(harms), paragraphs, 'Change Anyway'));
}

/** Gives the files to untrack along with the plan, or nothing if the user cancels. A harmless plan asks nothing. */
export async function consentTo(uris: Uris, plan: Plan): Promise<readonly string[] | undefined> {
  if (!(await agreesToHarm(uris, plan))) return undefined;
  const { tracked = [], changes } = plan;
  if (!tracked.length) return [];
  const [ruleOnly, untrackToo] = ['Add Rule Only', changes.length ? 'Untrack and Ignore' : 'Untrack'];
  const answer = await ask(
    `Git tracks ${filesIn(tracked)}, and a rule has no effect on tracked files.`,
    [...listOf(uris, tracked), UNTRACKING],
    ...(changes.length ? [ruleOnly, untrackToo] : [untrackToo]),
  );
  if (answer === untrackToo) return tracked;
  return answer === ruleOnly ? [] : undefined;
}
