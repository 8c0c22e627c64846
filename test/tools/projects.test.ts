// Whole small projects, with what `check` must say and what `--fix` may do. Git judges the result.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path/posix';
import { itWith, LINKS, toHold } from '../support/abilities';
import { gitIgnores } from '../support/futures';
import { cli, fixtures, git, heedCase, project, read, write } from '../support/project';

function layOut({ files, links = {}, tracked, init = [], gitConfig = {} }) {
  const folder = join(project(['project/']), 'project');
  git(folder, 'init', '-q', ...init);
  heedCase(folder);
  write(write(folder, files), Object.fromEntries(Object.entries(links).map(([name, link]) => [name, { link }])));
  for (const [name, value] of Object.entries<string>(gitConfig)) git(folder, 'config', name, value);
  if (tracked) git(folder, 'add', '-f', '--', ...tracked);
  return folder;
}

/** A text fits a finding's file, code or message, and an object its fields. */
const fits = (wanted) => (problem) =>
  typeof wanted === 'string'
    ? [problem.file, problem.code, problem.message].some((text) => text.includes(wanted))
    : Object.entries(wanted).every(([field, value]) => problem[field] === value);

describe('whole projects', () => {
  for (const item of fixtures('projects.jsonl')) {
    itWith(toHold(item.files), item.links && LINKS)(`${item.id}: ${item.meant}`, () => {
      const folder = layOut(item);
      const env = { XDG_CONFIG_HOME: join(folder, '../.config') };
      const check = (...flags: string[]) =>
        cli(folder, ['check', ...flags, ...(item.args ?? [])], { ...env, ...(item.withoutGit && { PATH: project() }) });
      const { warns = [], notes = [], never = [], why = [], keeps, status, afterFix } = item.expect;
      const checked = check('--json');
      const serious = checked.json().filter(({ severity }) => severity !== 'info');
      for (const wanted of warns) assert.ok(serious.some(fits(wanted)), checked.stdout);
      for (const unwanted of never) assert.deepEqual(checked.json().filter(fits(unwanted)), []);
      for (const wanted of notes) assert.ok(checked.json().some(fits(wanted)), checked.stdout);
      for (const { file } of checked.json()) assert.ok(existsSync(join(folder, file)), `${file} does not exist`);
      for (const { path, format, ignored } of why) {
        const answers = cli(folder, ['why', path, '--json'], env).json();
        assert.deepEqual(
          answers.filter((each) => each.format === format).map((each) => each.ignored),
          [ignored],
        );
      }
      if (keeps) {
        const kept = cli(folder, ['list', '--kept', keeps.file], env).stdout.split('\n');
        assert.deepEqual(
          keeps.among.filter((path) => kept.includes(path)),
          keeps.paths,
        );
      }
      assert.equal(checked.status, status ?? Number(serious.length > 0));
      if (!afterFix) return;

      const { ignored = [], kept = [], unchanged = [], args = [] } = afterFix;
      const saysFixed = /: fixed /.test(check('--fix', ...args).stdout);
      assert.equal(
        saysFixed,
        checked.json().some(({ fixable, unsafeFix }) => fixable || (unsafeFix && args.includes('--unsafe-fixes'))),
      );
      assert.deepEqual(gitIgnores(folder, [...ignored, ...kept]), new Set(ignored));
      for (const path of unchanged) assert.equal(read(folder, path), item.files[path]);
    });
  }
});
