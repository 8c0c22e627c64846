// Pins all that the command line prints for the projects in test/fixtures/snapshots. docs/testing.md gives their form.
import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path/posix';
import { CODES, infoOf } from '../doors/knowledge';
import { cli, git, project, read, repository, ROOT, write } from '../support/project';
import { PASSWORD, PEM, RANDOM, TOKEN } from '../support/secrets';

const FOLDER = join(ROOT, 'test/fixtures/snapshots');
const UPDATE = process.env.IGNORELENS_UPDATE === '1';
const HINT = 'If the change is meant, run this test with IGNORELENS_UPDATE=1, and read the diff.';
const SECRETS = { PASSWORD, PEM, RANDOM, TOKEN };
const MARKS = ['untracked', 'utf16le', 'latin1'];
const { version } = JSON.parse(read(ROOT, 'package.json'));

const expand = (text: string) =>
  text
    .replace(/<(PASSWORD|PEM|RANDOM|TOKEN)>/g, (_, name: keyof typeof SECRETS) => SECRETS[name])
    .replace(/<U\+([\dA-F]{4})>/g, (_, code) => String.fromCharCode(parseInt(code, 16)));

/** Spells out what git, an editor or a reader would lose, and what differs between runs or releases. */
const spell = (text: string, folder: string) =>
  text
    .replaceAll(folder, '<PROJECT>')
    .replaceAll(`"version": "${version}"`, '"version": "<VERSION>"')
    .replace(
      /(?!\n)[\p{Cc}\p{Cf}]/gu,
      (sign) => `<U+${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`,
    );

function fileOf(header: string, text: string) {
  const [, path, list] = /^(.*?)(?: \((.*)\))?$/.exec(header)!;
  const marks = list?.split(', ') ?? [];
  for (const mark of marks) assert.ok(MARKS.includes(mark), `${path} has the unknown mark "${mark}".`);
  const encoding = (['utf16le', 'latin1'] as const).find((name) => marks.includes(name));
  return { path, content: Buffer.from(expand(text), encoding), isTracked: !marks.includes('untracked') };
}

function parse(text: string) {
  const [head, ...parts] = text.split(/^-- (.+) --\n/m);
  const files = parts.flatMap((part, index) => (index % 2 ? [] : [fileOf(part, parts[index + 1])]));
  return { files, commands: head.match(/(?<=^\$ ).+/gm) ?? [] };
}

/** A project is a repository if it has a tracked file. */
function make(files: ReturnType<typeof fileOf>[]) {
  const contents = Object.fromEntries(files.map(({ path, content }) => [path, content]));
  const tracked = files.filter(({ isTracked }) => isTracked).map(({ path }) => path);
  if (!tracked.length) return project(contents);
  const folder = repository(contents);
  git(folder, '--literal-pathspecs', 'add', '-f', '--', ...tracked);
  return folder;
}

function section(title: string, text: string) {
  return text && `[${title}]\n${text}${text.endsWith('\n') ? '' : '\n[no line end]\n'}`;
}

function run(folder: string, command: string) {
  const [, inside = '', line] = /^(?:cd (\S+) && )?(.*)$/.exec(command)!;
  const [program, ...args] = line.split(' ');
  const cwd = join(folder, inside);
  if (program === 'cat') return args.map((path) => section(path, read(cwd, path))).join('');
  assert.equal(program, 'ignorelens', `"${command}" starts neither ignorelens nor cat.`);
  const { status, stdout, stderr } = cli(cwd, args);
  return `[status ${status}]\n${section('stdout', stdout)}${section('stderr', stderr)}`;
}

describe('snapshots of the command line', () => {
  const namesOf = (ending: string) =>
    readdirSync(FOLDER).flatMap((file) => (file.endsWith(ending) ? [file.slice(0, -ending.length)] : []));

  for (const name of namesOf('.txt')) {
    it(`prints the same for ${name}.txt`, () => {
      const { files, commands } = parse(read(FOLDER, `${name}.txt`));
      assert.ok(commands.length, `${name}.txt has no command.`);
      const folder = make(files);
      const output = spell(commands.map((command) => `$ ${command}\n${run(folder, command)}`).join('\n'), folder);
      const snapshot = `${name}.snap`;
      if (UPDATE) write(FOLDER, { [snapshot]: output });
      const expected = existsSync(join(FOLDER, snapshot)) ? read(FOLDER, snapshot) : '';
      assert.equal(output, expected, `The output differs from ${snapshot}. ${HINT}`);
    });
  }

  it('has --fix repair the codes that declare a fix, and no others', () => {
    const levels = new Map<string, 'safe' | 'unsafe'>();
    for (const name of namesOf('.txt')) {
      const { stdout } = cli(make(parse(read(FOLDER, `${name}.txt`)).files), ['check', '--json']);
      for (const { code, fixable, unsafeFix } of JSON.parse(stdout))
        if (fixable || (unsafeFix && !levels.has(code))) levels.set(code, fixable ? 'safe' : 'unsafe');
    }
    const declared = CODES.map(infoOf).flatMap(({ code, fix }) => (fix ? [[code, fix]] : []));
    assert.deepEqual(Object.fromEntries(levels), Object.fromEntries(declared));
  });

  it('has a project for each snapshot', () => {
    const strays = namesOf('.snap').filter((name) => !namesOf('.txt').includes(name));
    assert.deepEqual(strays, []);
  });
});
