// Each command on Windows' own Node. The expected values are recorded from git and the other real tools.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { normalize } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { crlfProject, NESTED, recordedByGit, REPAIRED, RULES, SECRET, SUGGESTED } from '../support/crlf-project';
import { cli, fixtures, project, read, records, write } from '../support/project';

const byGit = recordedByGit();
const ignoredIn = (folder: string) => records(cli(folder, ['list', '-z']).stdout);
const rulesIn = (folder: string) => Object.fromEntries(Object.keys(RULES).map((name) => [name, read(folder, name)]));

describe('the command line on Windows', () => {
  it('counts each line as git does, and prints no carriage return', () => {
    const folder = crlfProject();
    const { lines } = cli(folder, ['count', '--json']).json();
    assert.deepEqual(
      lines.map(({ line, added, removed, already, notInSet, blocked, total }) => {
        return { line, added, removed, already, notInSet, blocked, total };
      }),
      byGit.counts,
    );
    const { stdout } = cli(folder, ['count']);
    const { removed, total } = byGit.counts[1];
    assert.match(stdout, new RegExp(`^!wichtig ä\\.log +−${removed} +\\(${total}\\)`, 'm'));
    assert.doesNotMatch(stdout, /\r/);
  });

  it('lists what git ignores and what it keeps', () => {
    const folder = crlfProject();
    assert.deepEqual(ignoredIn(folder), byGit.ignored);
    assert.deepEqual(cli(folder, ['list', '--kept']).stdout.trimEnd().split('\n').sort(), byGit.kept);
  });

  it('lists from a subfolder, for a file that is typed with backslashes', () => {
    const inside = byGit.ignored.flatMap((path) => /^Prüfung 1\/(.*)/.exec(path)?.[1] ?? []);
    const { stdout } = cli(`${crlfProject()}/Prüfung 1`, ['list', '-z', normalize(`../${NESTED}`)]);
    assert.deepEqual(records(stdout), inside);
  });

  it('names the rule that git check-ignore names, for relative and absolute paths', () => {
    const folder = crlfProject();
    const paths = Object.keys(byGit.rules);
    for (const typed of [paths, paths.map((path) => `${folder}/${path}`)]) {
      const answers = cli(folder, ['why', '--json', ...typed.map(normalize)]).json();
      assert.deepEqual(
        answers.map(({ path, ignored, source, line, pattern }) => [path, ignored, { source, line, pattern }]),
        paths.map((path) => [path, byGit.ignored.includes(path), byGit.rules[path]]),
      );
    }
  });

  it('gives the number and the size of the files that git keeps in the overview', () => {
    const folder = crlfProject();
    const [{ format, kept, bytes, sources }] = cli(folder, ['overview', '--json']).json();
    assert.deepEqual([format, kept, bytes, sources], ['git', byGit.kept.length, byGit.keptBytes, Object.keys(RULES)]);
    assert.match(cli(folder, ['overview']).stdout, new RegExp(`^Git +${byGit.kept.length} files`, 'm'));
  });

  it('repairs with --fix, keeps CRLF, and leaves no other file', () => {
    const folder = crlfProject();
    const names = readdirSync(folder, { recursive: true });
    cli(folder, ['check', '--fix']);
    assert.deepEqual(rulesIn(folder), REPAIRED);
    assert.deepEqual([ignoredIn(folder), readdirSync(folder, { recursive: true })], [byGit.ignoredOnceRepaired, names]);
  });

  it('prints the changes of git diff with --diff, and writes nothing', () => {
    const folder = crlfProject();
    const { stdout, status } = cli(folder, ['check', '--diff']);
    const changed = stdout.split('\n').filter((line) => /^[-+](?![-+])/.test(line));
    assert.deepEqual([status, changed, rulesIn(folder)], [1, byGit.changedLines, RULES]);
    const patched = parsePatch(stdout).map((patch) => {
      const name = patch.newFileName.slice('b/'.length);
      return [name, applyPatch(RULES[name], patch)];
    });
    assert.deepEqual(Object.fromEntries(patched), REPAIRED);
  });

  it('adds the suggested rules with CRLF', () => {
    const folder = crlfProject();
    assert.equal(cli(folder, ['suggest', '--write']).status, 0);
    assert.deepEqual([rulesIn(folder), ignoredIn(folder)], [{ ...RULES, ...SUGGESTED }, byGit.ignoredOnceSuggested]);
  });

  describe('check', () => {
    // Git's counts show the first as blocked and the second as idle, and git keeps the secret and the nested folder.
    const places = ['.gitignore:5', '.gitignore:7', `${SECRET}:1`, `${NESTED}:2`];
    const readers: Record<string, (output: string) => string[]> = {
      text: (output) =>
        output.split('\n\n').flatMap((group) => {
          const lines = [...group.matchAll(/^ +(?:(\d+) \|.*\n +)?warning/gm)];
          return lines.map(([, line = 1]) => `${group.split('\n')[0]}:${line}`);
        }),
      json: (output) => JSON.parse(output).map(({ file, line }) => `${file}:${line}`),
      github: (output) =>
        [...output.matchAll(/^::warning file=(.*?)(?:,line=(\d+))?,title=/gm)].map(
          ([, file, line = 1]) => `${file}:${line}`,
        ),
      sarif: (output) =>
        JSON.parse(output).runs[0].results.map(({ locations: [{ physicalLocation: place }] }) => {
          assert.match(place.artifactLocation.uri, /^[\w./%-]+$/);
          return `${decodeURIComponent(place.artifactLocation.uri)}:${place.region.startLine}`;
        }),
    };
    for (const [format, placesIn] of Object.entries(readers)) {
      it(`names each faulty line and the secret as ${format}`, () => {
        const { status, stdout, stderr } = cli(crlfProject(), ['check', '--output-format', format]);
        assert.deepEqual([status, placesIn(stdout).sort(), stderr], [1, places, '']);
      });
    }
  });

  describe('with the rules of other tools saved as CRLF', () => {
    for (const name of ['.npmignore', '.dockerignore', '.helmignore', '.eslintignore']) {
      const cases = fixtures('formats.jsonl').filter(({ file }) => file === name);
      const { id, rules, files, extra = {}, ignored } = cases.find((each) => each.rules.includes('\r\n'));
      it(`lists what ${id} recorded`, () => {
        const folder = write(write(`${project()}/Mes projets é`, files), { ...extra, [name]: rules });
        const listed = records(cli(folder, ['list', '-z', name]).stdout);
        assert.deepEqual(
          listed.filter((path) => files.includes(path)),
          [...ignored].sort(),
        );
      });
    }
  });
});
