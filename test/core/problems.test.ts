import assert from 'node:assert/strict';
import { meaningOf } from '../doors/core';
import { browse, completions, explainLine, pathLinks } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { checked, counted, request, task, workspace } from '../support/engine';
import { type Files, project } from '../support/project';

const codes = async (file: string, text: string, files: Files = []) =>
  (await checked(project(files, { [file]: text }), file)).map(({ code, severity }) => `${code} ${severity}`);
const subjectOf = (file: string, text: string, ...files: Files[]) =>
  openSubject(workspace(), request(project(...files, { [file]: text }), file), 'final');

describe('problems', () => {
  const found: [string, string, string[], string][] = [
    ['.cvsignore', '# build output', ['build/a'], 'not-a-comment warning'],
    ['.gitignore', '../a', [], 'parent-path warning'],
    ['.gitignore', 'Track #1.mp3', [], 'trailing-comment info'],
    ['.gitignore', '  # note', [], 'leading-space info'],
    ['.gitignore', 'a[', [], 'unclosed-class warning'],
    ['.gitignore', '^build$', [], 'regex-syntax warning'],
    ['.gitignore', 'a\nb\na', [], 'duplicate info'],
    ['.gitignore', 'caf\udce9', [], 'encoding info'],
    ['.gitignore', 'dist/\n!keep.txt', ['dist/keep.txt'], 'blocked-negation info'],
    ['.gitignore', 'conf/\n!conf/app.json', [], 'blocked-negation warning'],
    ['.gitignore', '.vscode/\n!.vscode/settings.json', [], 'blocked-negation info'],
    ['.gitignore', '.vscode/\n!.vscode/settings.json', ['.vscode/settings.json'], 'blocked-negation warning'],
    ['.gitignore', '', ['test/fixtures/server.key'], 'secret-committed info'],
    ['.gitignore', '', ['deploy/id_rsa'], 'secret-committed warning'],
    ['.helmignore', '**/a', [], 'invalid-line error'],
    ['.helmignore', '!a', ['b'], 'inverted-negation warning'],
    ['.hgignore', '*.log', [], 'invalid-line error'],
    ['.hgignore', '!a', [], 'no-negation warning'],
    ['.slugignore', '!a', [], 'no-negation warning'],
    ['.gcloudignore', '\ufeffa', [], 'bom warning'],
    ['.gcloudignore', '#!include:missing', [], 'invalid-line error'],
    ['.gcloudignore', 'build/ ', [], 'trailing-space warning'],
    ['.terraformignore', 'node_modules', ['node_modules/a'], 'folder-contents warning'],
    ['chefignore', 'spec', ['spec/a'], 'folder-contents warning'],
    ['.chefignore', '', [], 'obsolete-file info'],
    ['.npmignore', 'README.md', ['README.md'], 'overruled warning'],
    ['.npmignore', '!yarn.lock', ['yarn.lock'], 'overruled warning'],
    ['.vscodeignore', '**\n!dist/**\ndist/**/*.map', ['dist/a.map'], 'overruled warning'],
    ['.vscodeignore', '*.ts', ['src/a.ts'], 'accidental-anchor info'],
    ['.gitignore', 'a\n<<<<<<< HEAD\nb\n||||||| base\n=======\nc\n>>>>>>> topic # 2', [], 'conflict-marker warning'],
    ['.dockerignore', 'a\n>>>>>>> topic', [], 'conflict-marker warning'],
    ['.gitignore', '```gitignore', [], 'code-fence warning'],
    ['.npmignore', '~~~', [], 'code-fence warning'],
    ...[
      '~/a',
      '$HOME/a',
      '${HOME}/a',
      '%USERPROFILE%\\a',
      'C:\\app\\out',
      '!d:/a',
      '"C:\\My App\\out"',
      '\\\\server\\share\\a',
      '/Users/me/a',
      '/home/me/a/*.log',
      '/mnt/c/app/a',
    ].map((line) => ['.gitignore', line, [], 'machine-path warning']),
    ['web/.gitignore', 'web/dist', ['web/dist/a'], 'repeated-path warning'],
    ['apps/web/.gitignore', '/apps/web/dist/', [], 'repeated-path info'],
    ['apps/web/.dockerignore', 'web/*.log', ['apps/web/a.log'], 'repeated-path warning'],
    ['.gitignore', 'client/dist/', ['web/dist/a'], 'renamed-folder info'],
    ['.gitignore', '/apps/old/gen/*.js', ['apps/new/gen/a.js'], 'renamed-folder info'],
    ['.gitignore', '/client/dist', ['apps/client/dist/a'], 'renamed-folder info'],
    ['.gitignore', 'node_module/', ['node_modules/a'], 'typo info'],
    ['.gitignore', 'reprots/', ['reports/a'], 'typo info'],
    ['.gitignore', 'node_modulesdist', ['node_modules/a', 'dist/a'], 'glued-rules info'],
    ['.gitignore', '# ignorelens: disable-line typo', [], 'bad-comment warning'],
    ['.gitignore', '# ignorelens: disable-file', [], 'bad-comment warning'],
    ['.gitignore', '# ignorelens: disable-file typo, tpyo', [], 'bad-comment warning'],
    ['.gitignore', '', ['gha-creds-0a1b2c.json'], 'secret-committed warning'],
    ['.gitignore', '', ['application_default_credentials.json'], 'secret-committed warning'],
    ['tests/.gitignore', './a', [], 'dot-slash warning'],
    ['t/odd/.gitignore', './a\nb\nb', [], 'dot-slash info'],
    ['.npmignore', '{1..99999}', [], 'cannot-count error'],
  ];
  for (const [file, text, files, expected] of found) {
    it(`finds ${expected} in ${file}: ${JSON.stringify(text)}`, async () =>
      assert.deepEqual(await codes(file, text, files), [expected]));
  }

  const sound: [string, string, string[]][] = [
    ['.gitignore', '*.swp\n.idea/\nThumbs.db\n!.keep', ['a']],
    ['.gitignore', '*\n!*/\n!*.c\n!.gitignore', ['a/b.c', 'a/b.o']],
    ['.gitignore', '/*\n!/src/\n/src/*\n!/src/a', ['src/a', 'src/b']],
    ['.gitignore', '*\n!a/b\n!a/', ['a/b']],
    ['.gitignore', 'node_modules/\n.env*\n!.env.example', ['node_modules/x/.env.example', '.env', '.env.example']],
    ['.gitignore', '*.txt\n!*.txt\nsecret.txt', ['secret.txt']],
    ['.gitignore', '*.log\n!a.log\n*.log\n!a.log', []],
    ['.gitignore', '*.jpg\n*.JPG', ['a.jpg']],
    ['.gitignore', 'Icon[\r]\nIcon\r\r\n\\#*#\n*\\.bak\n*$\n*.c++\nfoo (1)\n[Bb]in/', ['bin/a']],
    ['.gitignore', '', ['.env.example', 'id_rsa.pub', 'config/secrets.template.json', 'src/credentials.ts']],
    ['.dockerignore', './a\n b \ndocs\n!docs/keep', ['docs/keep']],
    ['.npmignore', '*.md\n*.{a,b}\n+(x|y)', ['README.md']],
    ['.hgignore', '\\.o$ # objects\n^(a|b)/\nsyntax: glob\n*.{c,d}', []],
    ['.gitignore', '=======\n~\n~/\n~$*\n*~\n$RECYCLE.BIN/\n/var/log/a\n/tmp/a/b', []],
    ['.gitignore', '/home/me/a', ['home/you/b']],
    ['shop/.gitignore', 'shop/version.py', ['shop/shop/main.py', 'shop/version.py']],
    ['.gitignore', '.idea/workspace.xml\nbuild/a\nold/*.log', ['docs/workspace.xml', 'docs/a', 'docs/b.log']],
    ['.gitignore', '.venv\n/gradlew\nworker\n_site/\nbuilds', ['venv/a', 'gradle/a', 'workerd/a', 'site/a', 'build/a']],
    ['.gitignore', '/deeproot\nbuild.gradle', ['deep/a', 'root/a', 'build/a', '.gradle/a']],
    ['.npmignore', '**/*\n!README.md', ['README.md', 'examples/README.md']],
    ['.gitignore', '*\n!.gitignore\n!notes.txt', ['notes.txt', 'a/notes.txt']],
    ['.gitignore', '# ignorelens: disable-next-line dot-slash, typo -- on purpose\n# a note\n./a', []],
    ['.gitignore', './a\n./b\n#ignorelens:disable-file dot-slash', []],
    ['.tfignore', '\\bin\\*.dll', []],
    ['.bzrignore', './a\n!!b\nRE:(c|d)\\d+', []],
  ];
  for (const [file, text, files] of sound) {
    it(`finds nothing in ${file}: ${JSON.stringify(text)}`, async () =>
      assert.deepEqual(await codes(file, text, files), []));
  }

  const releases: [Files, string[]][] = [
    [{}, ['obsolete-file info']],
    [{ 'package.json': '{"devDependencies":{"eslint":"^8.47.0"}}' }, []],
    [{ 'package.json': '{"devDependencies":{"eslint":"^9.1.0"}}' }, ['obsolete-file info']],
    [{ 'package.json': '{"eslintConfig":{}}' }, []],
    [{ '.eslintrc.yml': '' }, []],
    [{ 'package.json': '{"devDependencies":{"eslint":"8.57.0"}}', 'eslint.config.mjs': '' }, ['obsolete-file info']],
  ];
  for (const [files, expected] of releases) {
    it(`${expected.length ? 'calls' : 'does not call'} .eslintignore obsolete beside ${JSON.stringify(files)}`, async () =>
      assert.deepEqual(await codes('.eslintignore', 'a', files), expected));
  }

  it('says when the tool fails whatever the rules are', async () => {
    assert.deepEqual(await codes('.vscodeignore', 'a', { 'package.json': '{"files":["a"]}' }), ['tool-fails error']);
  });

  it('warns of a git-ignored secret that ships, and sums the other files up once', async () => {
    const files = { '.gitignore': '.env\ndist/', '.env': '', 'dist/a': '', 'dist/b': '' };
    assert.deepEqual(await codes('.dockerignore', '', files), ['secret-shipped warning', 'ignored-shipped info']);
    assert.deepEqual(await codes('.dockerignore', '.env\ndist', files), []);
  });
});

describe('states', () => {
  it('tells the six apart', async () => {
    const { lines } = await counted(project(['a.js', 'tmp/'], { '.gitignore': '*.js\na.js\n!a.js\ntmp\nx\n!y\n[' }));
    assert.deepEqual(
      lines.map(({ state }) => state),
      ['adds', 'shadowed', 'negation', 'empty', 'unmatched', 'unmatched', 'invalid'],
    );
  });

  it('counts an include as one line', async () => {
    const { lines } = await counted(
      project(['a.log', 'b.log'], { '.gcloudignore': '#!include:more\n', more: '*.log\n!b.log' }),
      '.gcloudignore',
    );
    assert.deepEqual(
      lines.map(({ line, state, added }) => [line, state, added]),
      [[1, 'adds', 1]],
    );
  });
});

describe('explanations', () => {
  const meanings = [
    ['.gitignore', 'build/', 'Ignores folders named "build", at any depth'],
    ['.gitignore', '!/a.txt', 'Brings back files and folders named "a.txt", directly in this folder only'],
    ['.gitignore', 'docs/**', 'Ignores everything inside "docs", relative to this folder'],
    ['.dockerignore', '*.log', 'Ignores files and folders whose name ends in ".log", directly in this folder only'],
    ['.gcloudignore', 'a/b', 'Ignores files and folders at "a/b", at any depth'],
  ];
  for (const [file, line, meaning] of meanings) {
    it(`puts ${line} in ${file} into words`, async () => {
      assert.equal(meaningOf((await subjectOf(file, line)).entries.find(({ ownLine }) => ownLine)), meaning);
    });
  }

  it('knows that a line which removes nothing can be essential', async () => {
    const explanation = await explainLine(await subjectOf('.gitignore', '*\n!*/\n!*.c', ['a/b.c']), 2, task);
    assert.deepEqual([explanation.effects.removed, explanation.ifDeleted], [0, { ignored: 1, kept: 0 }]);
  });

  it('names the lines that shadow and undo it, in other files too', async () => {
    const subject = await subjectOf('.gitignore', 'a.log\n*.log', ['a.log', 'sub/b.log'], {
      'sub/.gitignore': '\n!b.log',
    });
    const related = (await explainLine(subject, 2, task)).related.map(
      ({ relation, file, line }) => `${relation} ${file.slice(subject.root.length)}:${line}`,
    );
    assert.deepEqual(related.sort(), ['shadowed /.gitignore:1', 'undone /sub/.gitignore:2']);
  });

  it('sums up what ships by folder', async () => {
    const subject = await subjectOf('.dockerignore', '.*\na/x', {
      'a/x': '1',
      'a/b/y': '22',
      'a/z': '333',
      top: '4444',
    });
    const items = await browse(subject, 'kept', undefined, true, task);
    assert.deepEqual(
      items.map(({ name, files, bytes }) => [name, files, bytes]),
      [
        ['a', 2, 5],
        ['top', 1, 4],
      ],
    );
  });

  it('completes names in the syntax of the format, and links literal paths', async () => {
    const files = ['#a', 'app/[id].tsx', 'app/{a,b}'];
    const inserts = async (file: string, typed: string) =>
      completions(await subjectOf(file, '', files), 1, typed)
        .items.map(({ insert }) => insert)
        .sort();
    assert.deepEqual(await inserts('.gitignore', ''), ['.gitignore', '\\#a', 'app/']);
    assert.deepEqual(await inserts('.gitignore', '!/app/'), ['\\[id\\].tsx', '{a,b}']);
    assert.deepEqual(await inserts('.npmignore', 'app/'), ['\\[id\\].tsx', '\\{a,b\\}']);
    const links = pathLinks(await subjectOf('.gitignore', '/app/\n*.tsx\n!app/\\[id\\].tsx\nmissing', files));
    assert.deepEqual(
      links.map(({ line, isFolder }) => [line, isFolder]),
      [
        [1, true],
        [3, false],
      ],
    );
  });
});
