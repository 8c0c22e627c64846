import Ajv from 'ajv';
import assert from 'node:assert/strict';
import { parse } from 'jsonc-parser';
import { relative } from '../doors/core';
import {
  acceptingComment,
  checkProject,
  planAccept,
  planCleanUp,
  projectIgnoreFiles,
  spareLines,
} from '../doors/features';
import { textAfter } from '../doors/knowledge';
import { openSubject } from '../doors/workspace';
import { holdable, itWith, LINKS } from '../support/abilities';
import { checked, checkedProject, fixed, request, task, workspace } from '../support/engine';
import { cli, type Files, git, read, repository, ROOT, write } from '../support/project';

const NAME = '.ignorelens.json';
const withSettings = (settings: object | string, ...files: Files[]) =>
  repository(...files, { [NAME]: typeof settings === 'string' ? settings : JSON.stringify(settings, null, 2) });
const rowsOf = (folder: string, problems) =>
  problems.map(({ file, line, code, severity }) => `${relative(folder, file)}:${line} ${code} ${severity}`);
const found = async (folder: string) => rowsOf(folder, await checkedProject(folder));

describe(NAME, () => {
  it('as release 0.2.0 stores it, applies whole and fits the schema', async () => {
    const stored = `\ufeff{
      // A comment.
      "$schema": "./node_modules/ignorelens/schemas/ignorelens.schema.json",
      "problems": { "duplicate": "off", "dot-slash": "error" },
      "associations": { "*.{rules,list}": "docker" },
      "exclude": ["third/"],
      "accept": [{ "code": "tracked", "path": "docs/*.log", "reason": "samples" }],
      "runs": [{ "format": "docker", "folder": ".", "file": "ops/web.Dockerfile" }],
    }`;
    const folder = withSettings(stored, ['docs/a.log', 'b.log', 'third/c.log', 'ops/run.sh'], {
      '.gitignore': '*.log\n*.log\n./a\n/.env\n',
      'ops/web.Dockerfile': 'FROM a\nCOPY run.sh .env /',
      'etc/a.list': 'a[',
      'etc/b.list/c': 'a[',
      'third/.gitignore': './a',
    });
    git(folder, 'add', '-f', '.');
    const problems = await checkedProject(write(folder, ['.env', 'third/id_rsa']));
    assert.deepEqual(rowsOf(folder, problems), [
      '.gitignore:2 tracked warning',
      '.gitignore:3 dot-slash error',
      'etc/a.list:1 unclosed-class error',
      'ops/web.Dockerfile:2 secret-shipped warning',
    ]);
    assert.deepEqual(problems[0].untrack, [`${folder}/b.log`]);
    assert.equal(cli(folder, ['count', 'etc/a.list', '--json']).json().format, 'docker');
    const isValid = new Ajv({ strict: false }).compile(JSON.parse(read(ROOT, 'schemas/ignorelens.schema.json')));
    assert.deepEqual([isValid(parse(stored.slice(1))), isValid({ problems: { nope: 'off' } })], [true, false]);
  });

  const faults: [string, string, RegExp][] = [
    ['{\n"exclude": []\n"accept": []}', '3 bad-config error', /comma expected/],
    ['{\n"exclude": [\n', '2 bad-config error', /not valid JSON/],
    ['['.repeat(100_000), '1 bad-config error', /nested too deeply/],
    ['{\0}\0', '1 bad-config error', /UTF-16/],
    ['\n[]', '2 bad-config warning', /must be an object/],
    ['{\n"problems": {\n"duplicat": "off"}}', '3 bad-config warning', /Did you mean "duplicate"/],
    ['{\n"problems": {"typo":\nfalse}}', '3 bad-config warning', /text in quotes/],
    ['{\n"excludes": []}', '2 bad-config warning', /Did you mean "exclude"/],
    ['{\n"exclude": "a"}', '2 bad-config warning', /must be a list/],
    ['{"accept": [\n{"code": "tracked"}]}', '2 bad-config warning', /needs a "path"/],
    ['{"accept": [{"code": "dot-slash", "path": "*",\n"text": 1}]}', '2 bad-config warning', /text in quotes/],
    ['{"accept": [{"code": "dot-slash", "path": "*",\n"exact": "yes"}]}', '2 bad-config warning', /true or false/],
    ['{"accept": [{"code": "dot-slash", "path": "*",\n"occurrence": 0}]}', '2 bad-config warning', /whole number/],
    ['{"associations": {\n"a": "doker"}}', '2 bad-config warning', /Did you mean "docker"/],
    ['{"runs": [\n{"format": "npm", "folder": ".."}]}', '2 bad-config warning', /outside the project/],
    ['{"runs": [\n{"format": "docker", "folder": "."}]}', '2 bad-config warning', /"Dockerfile" is not there/],
  ];
  for (const [text, expected, message] of faults) {
    it(`is told ${expected} for ${JSON.stringify(text.slice(0, 50))}, and the check goes on`, async () => {
      const folder = withSettings(text, { '.gitignore': './a' });
      const problems = await checkedProject(folder);
      assert.deepEqual(rowsOf(folder, problems), ['.gitignore:1 dot-slash warning', `${NAME}:${expected}`]);
      assert.match(problems[1].message, message);
      assert.deepEqual(rowsOf(folder, await checked(folder)), rowsOf(folder, problems));
    });
  }

  itWith(LINKS)('is not followed as a link', async () => {
    const folder = repository({ [NAME]: { link: 'private' }, private: '{"tulip": 1}' });
    assert.doesNotMatch(cli(folder, ['check']).stdout, /tulip/);
    assert.deepEqual(await found(folder), [`${NAME}:1 bad-config error`]);
  });

  it('holds where only a part of the repository is open, and gives way to flags', async () => {
    const folder = withSettings({ problems: { 'dot-slash': 'info' } }, { 'web/.gitignore': './a' });
    assert.deepEqual(rowsOf(folder, await checked(`${folder}/web`)), ['web/.gitignore:1 dot-slash info']);
    assert.deepEqual(cli(folder, ['check', '--json', '--disable', 'dot-slash']).json(), []);
  });

  it('hides no leak because the rule file that lets it through is accepted or excluded', async () => {
    const settings = { exclude: ['.gitignore'], accept: [{ code: 'secret-committed', path: '.gitignore' }] };
    assert.deepEqual(await found(withSettings(settings, ['.gitignore', '.env'])), [
      '.env:1 secret-committed warning',
      `${NAME}:6 unused-accept info`,
    ]);
  });

  it('hides no gap in the check because the file that it is shown on is accepted exactly', async () => {
    const folder = withSettings({ accept: [{ code: 'incomplete', path: '/.gitignore', exact: true }] }, [
      '.gitignore',
      'a/b',
    ]);
    assert.deepEqual(rowsOf(folder, await checkedProject(folder, workspace({ maxFiles: 1 }))), [
      '.gitignore:1 incomplete warning',
    ]);
  });

  it('keeps --fix out of what it excludes or accepts', async () => {
    const settings = { exclude: ['a/'], accept: [{ code: 'dot-slash', path: 'b/' }] };
    const folder = withSettings(settings, { 'a/.gitignore': './x', 'b/.gitignore': './x', 'c/.gitignore': './x' });
    assert.match(cli(folder, ['check', '--fix']).stdout, /excludes was not checked/);
    assert.deepEqual(
      ['a', 'b', 'c'].map((name) => read(folder, `${name}/.gitignore`)),
      ['./x', './x', '/x'],
    );
  });

  it('confirms a package that shows no sign of publishing, and names the rule file of a linter', async () => {
    const files = {
      'package.json': '{"name":"a","version":"1.0.0","main":"./out/a.js"}',
      '.gitignore': 'out',
      'etc/skip': '{a',
    };
    assert.deepEqual(await found(withSettings({}, files)), ['.gitignore:1 needed-file info']);
    const runs = [
      { format: 'npm', folder: '.' },
      { format: 'prettier', folder: '.', file: 'etc/skip' },
    ];
    const folder = withSettings({ runs }, files, { 'etc/skip': './a' });
    assert.deepEqual(await found(folder), ['etc/skip:1 dot-slash warning', '.gitignore:1 needed-file warning']);
  });
});

describe('an entry that accepts nothing', () => {
  const unused = async (folder: string, scope = {}, severities = {}, shared = workspace()) => {
    const all = { project: folder, ...scope };
    const problems = await checkProject(shared, all, await projectIgnoreFiles(shared, all), severities, task);
    return problems.filter(({ code }) => code === 'unused-accept').map(({ line, severity }) => `${line} ${severity}`);
  };
  /** The first entry stands on line 2. */
  const accepting = (entries: object[], ...files: Files[]) =>
    withSettings(`{"accept": [\n${entries.map((entry) => JSON.stringify(entry)).join(',\n')}]}`, ...files);

  it('is exactly one whose removal changes no finding', async () => {
    const entries = [
      { code: 'tracked', path: '*.log' },
      { code: 'tracked', path: 'gone.tmp' },
      { code: 'secret-shipped', path: '/app/.env' },
      { code: 'secret-shipped', path: '/app/.env.absent' },
      { code: 'secret-committed', path: '/app/.env' },
      { code: 'dot-slash', path: '.gitignore', text: './a' },
      { code: 'dot-slash', path: '.gitignore', text: './mended' },
      { code: 'needed-file', path: 'app/.dockerignore' },
      { code: 'ignored-shipped', path: 'app/a.tmp' },
      { code: 'utf16', path: 'wide/' },
      { code: 'typo', path: '*' },
    ];
    const folderWith = (some: object[]) => {
      const folder = accepting(some, ['a.log', 'app/run.sh', 'app/a.tmp', 'app/b.tmp'], {
        '.gitignore': '*.log\n*.tmp\n.env\n./a\n',
        'app/.env': 'PASSWORD=q8Zr2LmX7v\n',
        'app/Dockerfile': 'FROM a\nCOPY run.sh /\nCOPY . /',
        'app/.dockerignore': 'run.sh\n',
        'wide/.gitignore': Buffer.from('\ufeffa', 'utf16le'),
      });
      git(folder, 'add', '-f', 'a.log');
      return folder;
    };
    const othersOf = async (some: object[]) =>
      (await checkedProject(folderWith(some)))
        .flatMap(({ code, message }) => (code === 'unused-accept' ? [] : message))
        .join();
    const [withAll, idle] = [await othersOf(entries), [] as string[]];
    for (const [index, entry] of entries.entries())
      if ((await othersOf(entries.filter((other) => other !== entry))) === withAll) idle.push(`${index + 2} info`);
    assert.ok(idle.length > 0 && idle.length < entries.length);
    assert.deepEqual(await unused(folderWith(entries)), idle);
  });

  it('is told once the accepted file holds no secret any more', async () => {
    const folder = accepting([{ code: 'secret-committed', path: '/.env' }], { '.env': 'PASSWORD=q8Zr2LmX7v\n' });
    git(folder, 'add', '.env');
    assert.deepEqual(await unused(folder), []);
    assert.deepEqual(await unused(write(folder, { '.env': 'PORT=80\n' })), ['2 info']);
  });

  it('is told only by a whole check that looks for its code', async () => {
    const folder = accepting([{ code: 'tracked', path: 'a' }], ['.gitignore', 'web/.gitignore', 'web/b', 'web/c']);
    git(folder, 'add', 'web');
    assert.deepEqual(await unused(folder), ['2 info']);
    assert.deepEqual(await checked(folder), []);
    assert.deepEqual(await unused(`${folder}/web`), []);
    assert.deepEqual(await unused(folder, { isolated: true }), []);
    assert.deepEqual(await unused(folder, {}, { tracked: 'off' }), []);
    assert.deepEqual(await unused(folder, {}, {}, workspace({ git: undefined })), []);
    for (const severities of [{}, { incomplete: 'off' }])
      assert.deepEqual(await unused(folder, {}, severities, workspace({ maxFiles: 1 })), []);
  });
});

describe('accepting a problem', () => {
  async function accept(folder: string, problem) {
    const isRuleFile = /ignore$/.test(problem.file);
    const subject = isRuleFile && (await openSubject(workspace(), { project: folder, file: problem.file }));
    const comment = subject && acceptingComment(subject, problem);
    const [{ file, after }] = comment
      ? [{ file: problem.file, after: textAfter(subject.text, [comment]) }]
      : (await planAccept(workspace(), { project: folder }, problem)).changes;
    write(folder, { [relative(folder, file)]: after });
  }

  const keys = holdable(['[id] *.pem', '[id].pem', 'i x.pem', 'i.pem']);
  it('takes away that one and no other, whatever its kind', async () => {
    const folder = repository(
      ['a.log', ...'abcdefg'].map((name) => (name.includes('.') ? name : `out/${name}`)),
      {
        '.gitignore': './a\n./b\n*.log\nout/\n.env\n# ignorelens: disable-file nope\n',
        '.cvsignore': '# a.log',
        '.gitingore': 'a',
        'wide/.gitignore': Buffer.from('\ufeffa', 'utf16le'),
        'app/Dockerfile': 'FROM a\nCOPY . /',
        [NAME]: '{ "nope": 1 }',
      },
    );
    git(folder, 'add', '-f', '.');
    write(folder, ['app/.env', 'app/node_modules/a', ...keys]);
    const seen = new Set();
    for (let problems = await checkedProject(folder); problems.length;) {
      seen.add(problems[0].code);
      await accept(folder, problems[0]);
      const left = await checkedProject(folder);
      assert.deepEqual(
        left.map(({ message }) => message),
        problems.slice(1).map(({ message }) => message),
      );
      problems = left;
    }
    const kinds =
      'bad-comment bad-config bulky-context dot-slash not-a-comment secret-committed secret-shipped tracked unread-file utf16';
    assert.deepEqual([...seen].sort().join(' '), kinds);
  });

  for (const before of [
    '',
    '// Ours.',
    '\ufeff{\r\n\t// Why.\r\n\t"accept": [\r\n\t\t{ "code": "typo", "path": "a" } // Old.\r\n\t]\r\n}\r\n',
  ]) {
    it(`keeps every line of ${JSON.stringify(before)}`, async () => {
      const folder = withSettings(before, ['.env']);
      await accept(folder, (await checkedProject(folder))[0]);
      const after = read(folder, NAME);
      assert.deepEqual(await found(folder), before.includes('typo') ? [`${NAME}:5 unused-accept info`] : []);
      for (const line of before.split(/(?<=\n)/)) assert.ok(after.includes(line), after);
    });
  }

  it('leaves a malformed project file alone', async () => {
    const folder = withSettings('{', ['.env']);
    await assert.rejects(accept(folder, (await checkedProject(folder))[0]), /Mend .ignorelens.json first/);
  });
});

describe('a comment that accepts a line', () => {
  const comment = (code: string) => `# ignorelens: disable-next-line ${code}\n`;

  it('reaches no further than that line, or a blank one', async () => {
    const folder = repository({ '.gitignore': `${comment('dot-slash')}./a\n./b\n${comment('dot-slash')}\n./c` });
    assert.deepEqual(await found(folder), ['.gitignore:3 dot-slash warning', '.gitignore:6 dot-slash warning']);
  });

  it('keeps --fix from it, though its twin is repaired', async () => {
    const accepted = `${comment('blocked-negation')}!a/x.txt\n`;
    const folder = repository(['a/x.txt', 'a/y.txt'], { '.gitignore': `a/\n${accepted}!a/y.txt\n` });
    assert.ok((await fixed(folder)).includes(accepted));
  });

  it('goes with its line in Clean Up, so that it accepts no other', async () => {
    const folder = repository(['a'], { '.gitignore': `a\n${comment('dot-slash')}a\n./b\n` });
    const subject = await openSubject(workspace(), request(folder), 'final');
    const repeats = (await spareLines(subject, task)).filter(({ kind }) => kind === 'duplicate');
    assert.equal((await planCleanUp(subject, repeats, task)).changes[0].after, 'a\n./b\n');
  });
});
