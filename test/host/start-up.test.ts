// What happens at start-up. These tests run first, before anything has had a reason to start the worker.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import * as vscode from 'vscode';
import { append, fixesOn, hoverOn, parts, replace, reportOf, show, status } from '../support/editor';
import { repository } from '../support/open-folder';
import { becomes } from '../support/patience';
import { remove } from '../support/project';

const { commands, workspace, Range } = vscode;

const WITHOUT_LISTS = {
  'package.json': '{ "name": "a", "ava": { "files": ["a"] } }',
  'Cargo.toml': '[package]\n',
  'pyproject.toml': '[build-system]\nbuild-backend = "hatchling.build"\n[tool.ruff]\nexclude = ["a"]\n',
  'eslint.config.mjs': 'export default [];\n',
  '.claude/settings.json': '{ "permissions": { "allow": ["Bash(ls)"] } }',
};

describe('before there is anything to count', () => {
  it('starts no worker for an ignore file that is not shown, nor for a list of commits', async () => {
    const folder = repository({ '.git-blame-ignore-revs': 'abc', '.gitignore': 'a' });
    const revisions = await show(join(folder, '.git-blame-ignore-revs'));
    await workspace.openTextDocument(join(folder, '.gitignore'));
    assert.deepEqual(
      [revisions.languageId, parts().counts.of(revisions), parts().engine.isRunning],
      ['ignore', undefined, false],
    );
  });

  it('starts no worker for a config file until its list is typed, even below a project file', async () => {
    const folder = repository(['dist/a.js'], WITHOUT_LISTS, {
      '.ignorelens.json': '{ "associations": { "*.list": "docker", "package.json": "yarn" } }',
    });
    for (const name of Object.keys(WITHOUT_LISTS)) {
      const document = await show(join(folder, name));
      await append(document, '\n');
      await document.save();
      await hoverOn(document, 1);
      await fixesOn(document, 1);
      for (const provider of ['Link', 'CodeLens'])
        await commands.executeCommand(`vscode.execute${provider}Provider`, document.uri);
      assert.deepEqual([name, parts().engine.isRunning, status()], [name, false, '']);
    }
    const document = await show(join(folder, 'package.json'));
    await replace(document, new Range(0, 2, 0, 2), '"files": ["dist"], ');
    await becomes(() => [reportOf(document)?.format, reportOf(document)?.lines[0].removed], ['yarn', 1]);
    await document.save();
    remove(folder);
  });
});
