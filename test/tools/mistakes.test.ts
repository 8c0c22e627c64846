import assert from 'node:assert/strict';
import { itWith, LINKS, toHold } from '../support/abilities';
import { cli, fixtures, git, gitIgnored, repository } from '../support/project';
import { EXTENSION, PACKAGE } from '../support/real-tools';

const CODES = {
  'backslash-as-anchor': 'backslash-anchor',
  'already-tracked-secret': 'tracked',
  'secret-backup-not-covered': 'secret-committed',
  'regex-syntax': 'regex-syntax',
  'leading-hash': 'leading-hash',
  'middle-slash-anchors': 'accidental-anchor',
  'dir-rule-misses-symlink': 'not-a-folder',
  'ignore-file-is-symlink': 'unread-file',
  'carriage-return-split': 'split-class',
  'docker-root-only': 'accidental-anchor',
  'npmignore-replaces-gitignore': 'ignored-shipped',
  'npm-files-beats-npmignore': 'unread-file',
  'vsce-packs-gitignored-secret': 'secret-shipped',
  'glued-lines': 'glued-rules',
};

function setUp({
  file,
  rules,
  rulesBase64,
  files,
  tracked,
  symlinks = {},
  ruleFileLinksTo,
  otherFiles = {},
  packageJson,
  tool,
}) {
  const content = rulesBase64 ? Buffer.from(rulesBase64, 'base64') : rules;
  const links = Object.fromEntries(Object.entries(symlinks).map(([name, link]) => [name, { link }]));
  const manifest = { npm: PACKAGE, vsce: EXTENSION }[tool];
  const folder = repository(
    files.filter((path) => !links[path]),
    { ...links, ...otherFiles, ...(manifest && { 'package.json': JSON.stringify({ ...manifest, ...packageJson }) }) },
    ruleFileLinksTo ? { [ruleFileLinksTo]: content, [file]: { link: ruleFileLinksTo } } : { [file]: content },
  );
  if (tracked.length) git(folder, 'add', '-f', ...tracked);
  return folder;
}

describe('mistakes that people make', () => {
  for (const mistake of fixtures('mistakes.jsonl')) {
    const hasLink = mistake.symlinks ?? mistake.ruleFileLinksTo;
    itWith(toHold(mistake.files), hasLink && LINKS)(mistake.id, () => {
      const folder = setUp(mistake);
      const judged = (paths) => paths.filter((path) => mistake.files.includes(path)).sort();
      assert.deepEqual(judged(cli(folder, ['list', '-z', mistake.file]).stdout.split('\0')), judged(mistake.ignored));
      const problems = cli(folder, ['check', '--json']).json();
      if (mistake.expect === 'flag' || CODES[mistake.id])
        assert.ok(
          problems.some(({ code }) => code === CODES[mistake.id]),
          JSON.stringify(problems),
        );
      if (mistake.expect === 'show')
        assert.deepEqual(
          problems.filter(({ severity }) => severity !== 'info'),
          [],
        );
      if (mistake.expect !== 'fix') return;
      assert.ok(problems.some(({ fixable, unsafeFix }) => (mistake.isUnsafe ? unsafeFix && !fixable : fixable)));
      if (mistake.isUnsafe) {
        cli(folder, ['check', '--fix']);
        assert.deepEqual(judged(gitIgnored(folder)), judged(mistake.ignored));
      }
      assert.equal(cli(folder, ['check', '--fix', ...(mistake.isUnsafe ? ['--unsafe-fixes'] : [])]).status, 0);
      assert.deepEqual(judged(gitIgnored(folder)), judged(mistake.ignoredAfterFix));
      assert.doesNotMatch(cli(folder, ['check', '--fix']).stdout, /fixed/);
    });
  }
});
