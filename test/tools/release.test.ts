// What was written against release 0.1.0 keeps working. Things may be added, and nothing may go or change its meaning.
// Only a result that was wrong may be corrected in the recording. What users stored is in core/stored-state.test.ts.
import assert from 'node:assert/strict';
import { dirname, join } from 'node:path/posix';
import { formatCalled, formatOfPath } from '../doors/knowledge';
import { cli, fixtures, project, read, ROOT } from '../support/project';
import { folderOf, recorded, type Sample, type Setting } from '../support/release';

interface Call {
  readonly project: string;
  readonly cwd?: string;
  readonly args: string[];
  readonly status: number;
  /** Only where a script reads it. Text for people may change. */
  readonly stdout?: string;
  readonly json?: unknown;
  /** Fields of which only the type is held. */
  readonly varying?: string[];
  readonly written?: Record<string, string>;
}

interface Problem {
  readonly file: string;
  readonly line: number;
  readonly code: string;
  readonly severity: string;
}

/** Release 0.1.0 put these on line 1 of the ignore file. Since 0.2.0 they stand in the secret, or in what ships it. */
const MOVED = ['secret-committed', 'secret-shipped'];

function typeOf(value: unknown) {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

function assertKept(old: readonly string[], current: readonly string[], what: string) {
  const lost = old.filter((each) => !current.includes(each));
  assert.deepEqual(lost, [], `${what} lost ${lost.join(', ')}`);
}

function assertTakesAllOf(old: Setting, current: Setting, what: string) {
  if (current.type) assertKept([old.type], [current.type].flat(), `the type of ${what}`);
  if (current.enum) assertKept(old.enum ?? ['its free values'], current.enum, what);
  assert.ok((current.minimum ?? -Infinity) <= (old.minimum ?? -Infinity), `${what} has a higher minimum`);
  assert.ok((current.maximum ?? Infinity) >= (old.maximum ?? Infinity), `${what} has a lower maximum`);
  for (const part of ['propertyNames', 'additionalProperties'] as const)
    if (current[part]) assertTakesAllOf(old[part] ?? {}, current[part], `${what}.${part}`);
}

/** The value without the fields that were added since. A varying field of the right type takes its old value. */
function asKnownTo(old: unknown, value: unknown, varying: readonly string[]): unknown {
  if (typeOf(old) !== typeOf(value)) return value;
  if (Array.isArray(value)) return value.map((each, at) => asKnownTo(old[at], each, varying));
  if (typeOf(value) !== 'object') return value;
  const fields = Object.entries(old).map(([key, was]) => {
    const mayDiffer = varying.includes(key) && typeOf(was) === typeOf(value[key]);
    return [key, mayDiffer ? was : asKnownTo(was, value[key], varying)];
  });
  return Object.fromEntries(fields);
}

describe('release 0.1.0', () => {
  const released = recorded('manifest');

  describe('has in the manifest still', () => {
    const { name, publisher, bin, contributes } = JSON.parse(read(ROOT, 'package.json'));

    it("the extension's id and the name of the command", () => {
      assert.deepEqual([publisher, name], [released.publisher, released.name]);
      assertKept(released.bin, Object.keys(bin), 'bin');
    });

    for (const [id, old] of Object.entries<Setting>(released.settings)) {
      it(`${id}, with its default and all its values`, () => {
        const current: Setting = contributes.configuration.properties[id];
        assert.deepEqual(current?.default, old.default);
        assertTakesAllOf(old, current, id);
        assert.doesNotMatch(
          current.scope ?? 'window',
          /^(?:application|machine)$/,
          'A workspace can no longer set it.',
        );
      });
    }

    const views = Object.values(contributes.views).flat();
    const conditions = [...views, ...Object.values(contributes.menus).flat()].map(({ when = '' }) => when);
    const ids = {
      commands: contributes.commands.map(({ command }) => command),
      colors: contributes.colors.map(({ id }) => id),
      views: views.map(({ id }) => id),
      submenus: contributes.submenus.map(({ id }) => id),
      languages: contributes.languages.map(({ id }) => id),
      grammars: contributes.grammars.map(({ scopeName }) => scopeName),
      contextKeys: conditions.flatMap((when) => when.split(/[^\w.]+/)),
    };
    for (const [kind, old] of Object.entries<string[]>(released.ids))
      it(`its ${kind}`, () => assertKept(old, ids[kind], kind));

    it('the files of each language', () => {
      for (const [language, old] of Object.entries<string[]>(released.languageFiles)) {
        const current = contributes.languages
          .filter(({ id }) => id === language)
          .flatMap(({ extensions = [], filenames = [], filenamePatterns = [] }) => [
            ...extensions,
            ...filenames,
            ...filenamePatterns,
          ]);
        assertKept(old, current, language);
      }
    });
  });

  describe('is answered as it was for', () => {
    const samples: Record<string, Sample> = recorded('projects');
    const calls: Call[] = fixtures('release-0.1.0/calls.jsonl');
    for (const { project: sample, cwd = '', args, status, stdout, json, varying = [], written = {} } of calls) {
      it(`"${args.join(' ')}" in ${join(sample, cwd)}`, () => {
        const folder = folderOf(samples[sample]);
        const answer = cli(join(folder, cwd), args);
        assert.equal(answer.status, status, answer.stderr);
        if (json) assert.deepEqual(asKnownTo(json, answer.json(), ['message', ...varying]), json);
        else if (stdout === undefined) assert.notEqual(answer.stdout, '');
        else assert.equal(answer.stdout, stdout);
        for (const [file, text] of Object.entries(written)) assert.equal(read(folder, file), text);
      });
    }

    it('the version, which is printed alone', () => {
      const { version } = JSON.parse(read(ROOT, 'package.json'));
      for (const flag of ['-v', '--version']) assert.equal(cli(project(), [flag]).stdout, `${version}\n`);
    });
  });

  describe('has its problem codes', () => {
    const mistakes: Sample & { problems: Problem[] } = recorded('mistakes');
    const codes = mistakes.problems.map(({ code }) => code);
    const check = (...flags: string[]) =>
      cli(folderOf(mistakes), ['check', '--json', ...flags, ...mistakes.problems.map(({ file }) => file)]);

    it('given to the same mistakes, with the same severity', () => {
      const inWords = ({ file, line, code, severity }: Problem) =>
        `${MOVED.includes(code) ? dirname(file) : `${file}:${line}`} ${code} ${severity}`;
      assertKept(mistakes.problems.map(inWords), check().json().map(inWords), 'check');
    });

    it('turned off by --disable', () => {
      const { stderr, status, json } = check('--disable', codes.join(','));
      assert.notEqual(status, 2, stderr);
      assert.deepEqual(
        json().filter(({ code }) => codes.includes(code)),
        [],
      );
    });
  });

  describe('has its formats', () => {
    const formats = Object.entries<{ files: string[]; aliases: string[] }>(recorded('formats'));

    it('taken by --format, and printed with the same id', () => {
      const folder = project({ rules: 'a\n', 'package.json': '{}' });
      for (const [id] of formats) {
        const { status, stderr, json } = cli(folder, ['count', 'rules', '--json', '--format', id]);
        assert.equal(status, 0, stderr);
        assert.equal(json().format, id);
      }
    });

    it('known by the names of their files, and by each other spelling of the value', () => {
      for (const [id, { files, aliases }] of formats) {
        for (const name of files) assert.equal(formatOfPath(`/project/${name}`)?.id, id, name);
        for (const alias of aliases) assert.equal(formatCalled(alias)?.id, id, alias);
      }
    });
  });
});
