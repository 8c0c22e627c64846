import assert from 'node:assert/strict';
import { Probe, Reader, ruleForPath } from '../doors/core';
import { doubtsOf, why } from '../doors/features';
import { formatWithId } from '../doors/knowledge';
import { openSubject } from '../doors/workspace';
import { checked, fixed, listed, request, workspace } from '../support/engine';
import { EMPTY_REPOSITORY } from '../support/memory-disk';
import { type Files, project } from '../support/project';

/** Laid out by hand, as this suite needs no git. */
const repository = (...files: Files[]) => project(EMPTY_REPOSITORY, ...files);

interface Case {
  readonly about: string;
  readonly texts: Record<string, string>;
  readonly ignored: string[];
  readonly kept: string[];
}

function expecting(file: string, cases: readonly Case[]) {
  for (const { about, texts, ignored, kept } of cases) {
    it(about, async () => {
      const paths = [...ignored, ...kept];
      const found = await listed(repository(paths, texts), file);
      assert.deepEqual(
        found.filter((path) => paths.includes(path)),
        [...ignored].sort(),
      );
    });
  }
}

describe('pub, with expected values from its source', () => {
  expecting('.pubignore', [
    {
      about: 'replaces only the .gitignore of its own folder',
      texts: { '.pubignore': 'a\n', '.gitignore': 'b\n', 's/.gitignore': 'c\n' },
      ignored: ['a', 's/a', 's/c'],
      kept: ['b', 'c'],
    },
    {
      about: 'leaves out dot files and the lock file, unless a line brings them back',
      texts: { '.pubignore': '!.keep\n' },
      ignored: ['.env', 'pubspec.lock', 'pubspec_overrides.yaml'],
      kept: ['.keep', '.htaccess', 's/pubspec.lock/a', 's/pubspec_overrides.yaml'],
    },
    {
      about: 'takes the folder itself for out/**, and not for out/*',
      texts: { '.pubignore': 'a/**\n!a/x\nb/*\n!b/x\n' },
      ignored: ['a/x', 'b/y'],
      kept: ['b/x'],
    },
    { about: 'lets ** cross folders anywhere', texts: { '.pubignore': 'a**z\n' }, ignored: ['a/b/z'], kept: ['a/y'] },
  ]);

  it('ranks its defaults above the files outside the package', async () => {
    const folder = repository(['p/.example'], { '.gitignore': '!.example\n', 'p/.pubignore': '' });
    assert.ok((await listed(folder, 'p/.pubignore')).includes('p/.example'));
  });
});

describe('Railway, with expected values from its source', () => {
  expecting('.railwayignore', [
    {
      about: 'outranks .ignore and .gitignore, and sends hidden files',
      texts: { '.railwayignore': '!a\n!b\n', '.gitignore': 'a\nc\n', '.ignore': 'b\nd\n' },
      ignored: ['c', 'd'],
      kept: ['a', 'b', '.env'],
    },
    {
      about: 'never sends node_modules',
      texts: { '.railwayignore': '!node_modules\n' },
      ignored: ['s/node_modules/a'],
      kept: ['a'],
    },
  ]);
});

describe('Semgrep, with expected values from its documentation', () => {
  expecting('.semgrepignore', [
    {
      about: 'follows .gitignore, and cancels the defaults',
      texts: { '.semgrepignore': '!hello.c\n', '.gitignore': '*.c\n', 's/.semgrepignore': 'a\n' },
      ignored: ['x.c', 's/a'],
      kept: ['hello.c', 'tests/a'],
    },
    {
      about: 'includes a file, one level deep',
      texts: { '.semgrepignore': ':include one\n', one: 'a\n:include two\n', two: 'b\n' },
      ignored: ['a'],
      kept: ['b'],
    },
  ]);
});

describe('Cursor, with expected values from its documentation', () => {
  expecting('.cursorindexingignore', [
    {
      about: 'indexes neither its default list nor what .cursorignore names',
      texts: { '.cursorindexingignore': '', '.cursorignore': 'a\n!.env.example\n' },
      ignored: ['.env', 'yarn.lock', 's/b.png', 'a'],
      kept: ['.env.example', 'b.js'],
    },
  ]);
  expecting('.cursorignore', [
    { about: 'starts from that list too', texts: { '.cursorignore': 'a\n' }, ignored: ['a', '.env'], kept: ['b.js'] },
  ]);

  it('says that only its own file is sure to hide a secret', async () => {
    const folder = project({ '.cursorignore': 'a\n' });
    const answers = await why(workspace(), { project: folder }, [`${folder}/.env`, `${folder}/a`]);
    assert.deepEqual(
      answers.map(([, { ignored, caveat }]) => [ignored, /index only/.test(caveat)]),
      [
        [true, true],
        [true, false],
      ],
    );
  });
});

const findings = async (folder: string, file: string) =>
  (await checked(folder, file)).map(({ line, code }) => `${line} ${code}`);

describe('a .stignore', () => {
  const FILES = ['a.log', 'keep.log', 'src/a.js', 'docs/a.md'];

  it('is left alone where its negations come first', async () => {
    const text = '// note\n!keep.log\n(?d)(?i)*.LOG\n!/src\n*\n';
    const folder = project(FILES, { '.stignore': text });
    assert.deepEqual(await findings(folder, '.stignore'), []);
    assert.equal(await fixed(folder, '.stignore'), text);
  });

  it("is warned of a negation in git's order", async () => {
    const folder = project(FILES, { '.stignore': '*.log\n!keep.log\n' });
    assert.deepEqual(await findings(folder, '.stignore'), ['2 overruled']);
  });

  it('takes another escape character, as the source of release 2 does', async () => {
    const folder = project(['{a}', 'a'], { '.stignore': '#escape=|\n|{a|}\n' });
    assert.deepEqual(await listed(folder, '.stignore'), ['.stignore', '{a}']);
  });

  for (const line of ['[a-cx]', '[b-a]', '[]', '!', '(?i)', '#include missing']) {
    it(`stops at ${line}`, async () => {
      const problems = await checked(project({ '.stignore': `${line}\n` }), '.stignore');
      assert.equal(problems[0]?.severity, 'error');
    });
  }
});

describe('an .Rbuildignore', () => {
  it('takes no expression for a mistaken glob', async () => {
    const text = '# note\n^.*\\.Rproj$\n^\\.github$\n^(docs|pkgdown)$\n\\.log$\n';
    const folder = project(['a.Rproj', 'docs/a', 'a.log'], { '.Rbuildignore': text });
    assert.deepEqual(await findings(folder, '.Rbuildignore'), []);
  });

  for (const line of ['*.log', '?a', '^*a', 'a$*', '[:digit:]', '[\\w-.]', '# (a', '\\i']) {
    it(`stops at ${line}`, async () => {
      const problems = await checked(project({ '.Rbuildignore': `${line}\n` }), '.Rbuildignore');
      assert.equal(problems[0]?.severity, 'error');
    });
  }

  it('gets an anchored expression for a path', () => {
    const probe = new Probe(new Reader(), formatWithId('r').dialect, { mode: '' });
    assert.deepEqual(ruleForPath(probe, 'inst/a.txt', false), { line: '^inst/a\\.txt$', exact: true });
  });
});

describe('counts that may differ from the tool', () => {
  const cases = [
    ['.stignore', '?.js\n', 'é.js', 1],
    ['.stignore', '?.js\n', 'é.txt', 0],
    ['.stignore', '!/a/\n*\n', 'a/b', 1],
    ['.dvcignore', '.*\n', 's/.dvcignore', 1],
    ['.dvcignore', '.*\n', 's/.other', 0],
    ['.dvcignore', '*/\n', 'a/b', 1],
    ['.railwayignore', '{a,{b,c}}\n', 'a', 1],
    ['.railwayignore', '{a,b}/{c,d}\n', 'a', 0],
  ] as const;
  for (const [file, text, path, count] of cases) {
    it(`are ${count ? '' : 'not '}marked for ${JSON.stringify(text)} in ${file}, beside ${path}`, async () => {
      const subject = await openSubject(workspace(), request(project([path], { [file]: text }), file));
      assert.equal(doubtsOf(subject).length, count);
    });
  }
});
