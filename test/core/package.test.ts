import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readZip } from '@vscode/vsce/out/zip';
import { linksIn } from '../support/markdown';
import { project } from '../support/project';
import { script } from '../support/scripts';

describe('the built .vsix', () => {
  let bytes: number;
  /** By their paths in the extension, in lower case. */
  let files: Map<string, string>;
  let contributes;

  before(async () => {
    const vsix = await (await script('vsix')).packBuilt(join(project(), 'test.vsix'));
    const entries = await readZip(vsix, (name) => name.startsWith('extension/'));
    bytes = statSync(vsix).size;
    files = new Map([...entries].map(([name, content]) => [name.slice('extension/'.length), String(content)]));
    ({ contributes } = JSON.parse(files.get('package.json')));
  });

  it('holds only what the extension needs, in under 700 KB', () => {
    assert.deepEqual(
      [...files.keys()].filter((path) => !/^(?:docs|schemas|syntaxes|media\/walkthrough)\//.test(path)).sort(),
      [
        ...['changelog.md', 'dist/extension.js', 'dist/lister.js', 'dist/notices.txt', 'dist/worker.js'],
        ...['license.txt', 'media/icon.png', 'package.json', 'readme.md'],
      ],
    );
    assert.ok(bytes < 700_000, `${bytes} bytes`);
  });

  // Those two tabs show images and follow links only over the network, where the project has no address.
  it('has no image and no link on the details page or in the changelog', () => {
    for (const page of ['readme.md', 'changelog.md']) assert.deepEqual(linksIn(files.get(page)), [], page);
  });

  it('has a details page for users, which names only commands and settings that exist', () => {
    const page = files.get('readme.md');
    assert.doesNotMatch(page, /npm (?:start|test|run|install)|git clone/);
    const titles = contributes.commands.flatMap(({ title }) => [title, `IgnoreLens: ${title}`]);
    for (const [, bold] of page.matchAll(/\*\*(.+?)\*\*/g))
      if (bold !== 'IgnoreLens') assert.ok(titles.includes(bold), bold);
    for (const [setting] of page.matchAll(/ignorelens\.\w+/g))
      assert.ok(setting in contributes.configuration.properties, setting);
  });

  it('holds every file that a page of the manual links to', () => {
    for (const [page, text] of [...files].filter(([path]) => path.endsWith('.md'))) {
      for (const link of linksIn(text).filter((each) => !/^(?:https:|#)/.test(each)))
        assert.ok(files.has(posix.join(posix.dirname(page), link.split('#')[0]).toLowerCase()), `${page}: ${link}`);
    }
  });

  it("holds the walkthrough's pictures, and the commands behind its buttons", () => {
    const known = [...contributes.commands.map(({ command }) => command), 'ignorelens.setDecorationStyle'];
    for (const { media, description } of contributes.walkthroughs.flatMap(({ steps }) => steps)) {
      assert.ok(files.has(media.markdown ?? media.svg), JSON.stringify(media));
      for (const [command] of description.matchAll(/(?<=command:(?:toSide:)?)ignorelens\.\w+/g))
        assert.ok(known.includes(command), command);
    }
  });
});
