// Holds the recording that the windows suite relies on to the real git.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { crlfProject, recordedByGit, REPAIRED, RULES, SECRET, SUGGESTED } from '../support/crlf-project';
import { gitCounts } from '../support/git-counts';
import { git, gitIgnored, records, write } from '../support/project';

function decidingRule(folder: string, path: string) {
  const [, source, line, pattern] = /^(.*?):(\d+):(.*)\t/.exec(
    git(folder, '-c', 'core.quotePath=false', 'check-ignore', '-v', path),
  );
  return { source, line: Number(line), pattern };
}

function askGit() {
  const folder = crlfProject();
  const ignored = gitIgnored(folder);
  const kept = records(git(folder, 'ls-files', '-z', '-o', '--exclude-standard'));
  const answers = {
    counts: gitCounts(folder, RULES['.gitignore'], true),
    ignored,
    kept,
    keptBytes: kept.reduce((sum, path) => sum + statSync(`${folder}/${path}`).size, 0),
    rules: Object.fromEntries([...ignored, 'wichtig ä.log'].map((path) => [path, decidingRule(folder, path)])),
    ignoredOnceRepaired: gitIgnored(write(crlfProject(), REPAIRED)),
    ignoredOnceSuggested: gitIgnored(write(crlfProject(), SUGGESTED)),
  };
  git(folder, 'add', ...Object.keys(RULES));
  const patch = git(write(folder, REPAIRED), 'diff', '-U0');
  return { ...answers, changedLines: patch.split('\n').filter((line) => /^[-+](?![-+])/.test(line)) };
}

describe('the project of the windows suite', () => {
  it('is recorded as git sees it', () => assert.deepEqual(recordedByGit(), askGit()));

  it('does, once changed, what its lines were meant to', () => {
    const { ignored, ignoredOnceRepaired, ignoredOnceSuggested } = recordedByGit();
    const repaired = [...ignored, 'my build/a b.js', 'Prüfung 1/日本 語/😀.txt'];
    assert.deepEqual(ignoredOnceRepaired, repaired.filter((path) => !path.endsWith('moi.txt')).sort());
    assert.deepEqual(ignoredOnceSuggested, [...ignored, SECRET, 'node_modules/a/index.js'].sort());
  });
});
