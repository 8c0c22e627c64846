// Stands in for the user at the messages, dialogs and lists that the extension shows in the extension host.
import assert from 'node:assert/strict';
import { type QuickPickItem, QuickPickItemKind, window } from 'vscode';
import { eventually } from './patience';

const MESSAGES = ['showInformationMessage', 'showWarningMessage', 'showErrorMessage'] as const;

interface Dialog {
  text: string;
  /** The buttons of a message, or the rows of a list. */
  choices: string[];
  /** Without a choice, the dialog is dismissed. */
  answer(...choices: string[]): void;
  /** Takes the rows that are ticked from the start, but for these. */
  accept(...unticked: string[]): void;
}

/** For each test of the suite. `next` gives the dialogs in the order in which they were shown, and skips none. */
export function useDialogs() {
  const originals = Object.fromEntries([...MESSAGES, 'showQuickPick'].map((name) => [name, window[name]]));
  let [dialogs, seen]: [Dialog[], number] = [[], 0];

  function ask<Item>(text: string[], items: Item[], nameOf: (item: Item) => string, ticked: Item[] = []) {
    const choices = items.map(nameOf);
    return new Promise<Item[]>((resolve) => {
      const answer = (...chosen: string[]) => {
        for (const choice of chosen) assert.ok(choices.includes(choice), `${choice} is not among ${choices.join()}`);
        resolve(items.filter((item) => chosen.includes(nameOf(item))));
      };
      const accept = (...unticked: string[]) => resolve(ticked.filter((item) => !unticked.includes(nameOf(item))));
      dialogs.push({ text: text.filter(Boolean).join('\n'), choices, answer, accept });
    });
  }

  async function showMessage(message: string, ...rest) {
    const buttons = rest.filter((each) => typeof each === 'string' || each.title);
    return (await ask([message, ...rest.map((each) => each.detail)], buttons, (each) => each.title ?? each))[0];
  }

  async function showQuickPick(items: QuickPickItem[], { title, canPickMany }) {
    const rows = items.filter(({ kind }) => kind !== QuickPickItemKind.Separator);
    const texts = rows.map(({ label, description, detail }) => [label, description, detail].filter(Boolean).join(' '));
    const ticked = rows.filter(({ picked }) => picked);
    const chosen = await ask([title, ...texts], rows, ({ label }) => label, ticked);
    return canPickMany ? chosen : chosen[0];
  }

  beforeEach(() => {
    [dialogs, seen] = [[], 0];
    Object.assign(window, Object.fromEntries(MESSAGES.map((name) => [name, showMessage])), { showQuickPick });
  });

  afterEach(() => {
    for (const { answer } of dialogs) answer();
    Object.assign(window, originals);
  });

  return async function next(expected: RegExp) {
    await eventually(() => assert.ok(dialogs.length > seen, `Nothing is shown that could match ${expected}.`));
    assert.match(dialogs[seen].text, expected);
    return dialogs[seen++];
  };
}
