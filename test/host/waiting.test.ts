// What the editor shows while a slow disk is read.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { closeEditors, labels, parts, status } from '../support/editor';
import { MemoryDisk, under } from '../support/memory-disk';
import { becomes, comesToMatch } from '../support/patience';
import { mount } from '../support/virtual-files';

const { commands, window, Uri } = vscode;
const SCANNING = '$(sync~spin) IgnoreLens: scanning';
const COUNTED = '$(eye-closed) Git: 2 of 4 files ignored';

describe('while a slow disk is read', () => {
  let disks = 0;
  let mounted: vscode.Disposable;
  let beforeListing: (path: string) => unknown;

  /** Holds back the listing of every folder with this ending, until the returned function is called. */
  function stall(ending = '') {
    let resume: () => void;
    const stalled = new Promise<void>((resolve) => (resume = resolve));
    // A scan reports progress only once it has run for some time.
    beforeListing = (path) => (path.endsWith(ending) ? stalled : sleep(50));
    return resume;
  }

  /** Each test has a disk of its own, of which the worker knows nothing yet. */
  function open(name: string, text: string) {
    const disk = new MemoryDisk(under('/p', ['a.log', 'x/b.log', 'x/deep/c.txt'], { [name]: text }));
    const scheme = `slow${++disks}`;
    mounted = mount(scheme, disk, (path) => beforeListing(path));
    return window.showTextDocument(Uri.parse(`${scheme}:/p/${name}`));
  }

  afterEach(async () => {
    await closeEditors();
    mounted.dispose();
  });

  it('the status bar says so until the first counts, though not in the first moment', async () => {
    const resume = stall();
    const atOpening = [];
    const listener = parts().counts.onDidChange(({ uri }) => uri.path === '/p/.gitignore' && atOpening.push(status()));
    await open('.gitignore', '*.log');
    await becomes(status, SCANNING);
    listener.dispose();
    assert.deepEqual([atOpening[0], labels()], ['', []]);
    resume();
    await becomes(() => [status(), labels()], [COUNTED, ['+2 (2)']]);
  });

  it('the files found so far stay on show while it is silent, and no partial counts are drawn', async () => {
    const resume = stall('/deep');
    await open('.gitignore', '*.log');
    const withFiles = /IgnoreLens: scanning, [1-3] files? so far$/;
    await comesToMatch(status, withFiles);
    // This outlasts the silence after which a scan that nobody waits for is taken to have ended.
    await sleep(1500);
    assert.match(status(), withFiles);
    assert.deepEqual(labels(), []);
    resume();
    await becomes(status, COUNTED);
  });

  it('the old total makes way after Refresh', async () => {
    beforeListing = () => {};
    await open('.gitignore', '*.log');
    await becomes(status, COUNTED);
    const resume = stall();
    await commands.executeCommand('ignorelens.refresh');
    await becomes(status, SCANNING);
    resume();
    await becomes(status, COUNTED);
  });

  it('a config file with a list shows the wait too, until it is closed', async () => {
    const resume = stall();
    await open('package.json', '{ "files": ["x"] }');
    await becomes(status, SCANNING);
    await closeEditors();
    await becomes(status, '');
    resume();
  });
});
