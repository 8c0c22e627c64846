// The figures that only the extension host can give. VS Code calls `run`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import * as vscode from 'vscode';
import { type Features } from '../test/doors/editor';
import { becomes } from '../test/support/patience';
import { remove, write } from '../test/support/project';
import { median, timed } from './measure';

const { commands, Position, Uri, window, workspace } = vscode;

/** By the clock, a block includes the time in which other processes had the cores. Linux also tells the thread's own time. */
async function longestBlock(during: () => Promise<unknown>) {
  const SCHEDULER = '/proc/thread-self/schedstat';
  const ownTime = existsSync(SCHEDULER)
    ? () => parseInt(readFileSync(SCHEDULER, 'utf8')) / 1e6
    : () => performance.now();
  const longest = { clock: 0, own: 0 };
  let last = { clock: performance.now(), own: ownTime() };
  const ticker = setInterval(() => {
    const now = { clock: performance.now(), own: ownTime() };
    for (const kind of ['clock', 'own']) longest[kind] = Math.max(longest[kind], now[kind] - last[kind]);
    last = now;
  }, 1);
  await during();
  clearInterval(ticker);
  return longest;
}

export async function run() {
  setFlagsFromString('--expose-gc');
  const { counts, engine }: Features = await vscode.extensions.getExtension('ignorelens.ignorelens').activate();
  const scratch = workspace.workspaceFolders[0].uri.fsPath;
  const show = (folder: string) => window.showTextDocument(Uri.file(join(folder, '.gitignore')));
  const isFresh = (document: vscode.TextDocument) => counts.of(document)?.version === document.version;
  const type = (editor: vscode.TextEditor, char: string) =>
    editor.edit((edit) => edit.insert(new Position(0, 0), char));
  const close = () => commands.executeCommand('workbench.action.revertAndCloseActiveEditor');

  async function session(counting: boolean) {
    const editor = await show(process.env.IGNORELENS_TREE);
    await (counting ? becomes(() => isFresh(editor.document), true) : sleep(5000));
    for (const char of '\nsj.*') await type(editor, char).then(() => sleep(700));
    await commands.executeCommand('vscode.executeHoverProvider', editor.document.uri, new Position(0, 1));
    await close();
  }

  // The host is busy starting VS Code's own extensions at first.
  await sleep(15_000);
  const enable = (value: boolean) => workspace.getConfiguration('ignorelens').update('enabled', value);
  await enable(false);
  await session(false);
  const quietBlock = await longestBlock(() => session(false));
  await enable(true);
  await sleep(2000);
  const block = await longestBlock(() => session(true));
  await engine.restart();

  const editor = await show(join(scratch, 'long'));
  await becomes(() => isFresh(editor.document), true);
  const [delays, drawings]: number[][] = [[], []];
  for (const char of '\nabcdefghijklmnopqrst') {
    let typedAt = 0;
    const typing = workspace.onDidChangeTextDocument(() => (typedAt ||= performance.now()));
    // Listeners run in order, so the labels have been handed to the editor when this one runs.
    const drawn = new Promise((resolve) =>
      counts.onDidChange(() => typedAt && isFresh(editor.document) && resolve(undefined)),
    );
    await type(editor, char).then(() => drawn);
    delays.push(performance.now() - typedAt);
    drawings.push(await timed(() => counts.review()));
    typing.dispose();
    await sleep(150);
  }
  await close();
  await engine.restart();

  const churn = join(scratch, 'churn');
  const { document } = await show(churn);
  const memory: number[] = [];
  for (let round = 0; round < 4; round++) {
    write(
      churn,
      Array.from({ length: 50_000 }, (_, index) => `burst/${index % 900}/${round}-${index}.log`),
    );
    await becomes(() => counts.of(document)?.report?.files, 50_001);
    remove(join(churn, 'burst'));
    await becomes(() => counts.of(document)?.report?.files, 1);
    await sleep(6000);
    memory.push(await engine.service.memory());
  }
  writeFileSync(
    process.env.IGNORELENS_RESULTS,
    JSON.stringify({ block, quietBlock, longFile: median(delays), drawing: median(drawings), memory }),
  );
}
