// Each shortcut of a check, against the long way round.
import assert from 'node:assert/strict';
import { Grouping, layOut, type Layout, Names, PathJudge, patternsOf, type Survey } from '../doors/core';
import { surveyAbout, surveyOf } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { request, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';
import { BRACES, FILES, GLOBS, ODD_GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';

const RULE_FILES = ['.gitignore', '.npmignore', '.dockerignore', '.vscodeignore', '.prettierignore'];
const FOLDERS = ['a', 'ab', 'abc', 'abd', 'src', 'srcs', 'Src', 'Dist', 'dist', 'd.js', 'déjà', 'ab\u0301c'];

async function* trials(lists = 1) {
  for (const seed of seeds(300)) {
    const random = new Random(seed);
    const [file, files] = [random.pick(RULE_FILES), randomFiles(random, FILES, FOLDERS)];
    const lines = random.times(lists, lists, () => randomRules(random, files, [...GLOBS, ...ODD_GLOBS, ...BRACES]));
    const text = lines.flat().join('\n');
    const shared = workspace({ fs: new MemoryDisk(under('/p', files, { [file]: text })), git: undefined });
    yield { subject: await openSubject(shared, request('/p', file)), trial: `seed ${seed}, ${file}: ${text}` };
  }
}

/** For each file that a walk meets, the places of the entries that cover it. */
function hitsOfWalk(survey: Survey) {
  const { tree } = survey;
  const found = new Map<string, number[]>();
  new Grouping(survey, ({ steps }, folder, name) => {
    const covering = steps.flatMap(({ hits }) => hits.filter(({ test }) => !test.steers));
    found.set(
      `${tree.pathOf(folder)}/${tree.names.texts[name]}`,
      covering.map(({ order }) => order),
    );
  }).advance();
  return found;
}

describe('the shortcuts of a check', () => {
  it('meet every file that a rule covers, in a walk that is only about that rule', async () => {
    let [covered, spared] = [0, 0];
    for await (const { subject, trial } of trials()) {
      const all = hitsOfWalk(surveyOf(subject));
      for (const [order, entry] of subject.entries.entries()) {
        if (!entry.ownLine) continue;
        const met = hitsOfWalk(surveyAbout(subject, [entry]));
        const wanted = [...all].filter(([, orders]) => orders.includes(order));
        for (const [path, orders] of wanted) assert.deepEqual(met.get(path), orders, `${path}, ${trial}`);
        covered += wanted.length;
        spared += all.size - met.size;
      }
    }
    assert.ok(covered > 1000 && spared > 1000);
  });

  it('judge one path after another as a walk does, with enough rules to be indexed', async () => {
    for await (const { subject, trial } of trials(6)) {
      const judge = new PathJudge(subject.entries, subject.decider);
      for (const [path, orders] of hitsOfWalk(surveyOf(subject))) {
        const covering = judge.steps(path, false).flatMap(({ hits }) => hits.filter(({ test }) => !test.steers));
        assert.deepEqual(
          covering.map(({ order }) => order),
          orders,
          `${path}, ${trial}`,
        );
      }
    }
  });

  it('follow a long list of plain paths by their next names, in any letter case and Unicode form', async () => {
    let covered = 0;
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const [file, files] = [random.pick(RULE_FILES), randomFiles(random, FILES, FOLDERS)];
      const written = [...files, ...randomFiles(random, FILES, FOLDERS)].map((path) => path.normalize('NFC'));
      const text = written.map((path) => random.pick([`/${path}`, path.replace(/[^/]+$/, '*.js')])).join('\n');
      const config = `[core]\nignoreCase = ${random.chance(50)}\nprecomposeUnicode = ${random.chance(50)}`;
      const fs = new MemoryDisk({ ...under('/p', files, { [file]: text }), '/home/.gitconfig': config });
      const shared = workspace({ fs, git: undefined, env: { HOME: '/home' } });
      const subject = await openSubject(shared, request('/p', file));
      for (const [path, orders] of hitsOfWalk(surveyOf(subject))) {
        const names = path.split('/').slice(2);
        const expected = names.flatMap((_, at) =>
          subject.entries.flatMap(({ rule }, order) =>
            rule.tests
              .filter(({ on, steers }) => !steers && on !== (at < names.length - 1 ? 'file' : 'folder'))
              .flatMap(({ pattern }) => (pattern.matches(names.slice(0, at + 1).join('/')) ? [order] : [])),
          ),
        );
        assert.deepEqual(orders, expected, `${path}, seed ${seed}`);
        covered += orders.length;
      }
    }
    assert.ok(covered > 1000);
  });

  it("cut a folder's layout out of that of one above it", async () => {
    const asData = ({ nodes, names, depths, plain, fileStarts, files }: Layout) =>
      nodes.map((_, at) => [names[at], depths[at], plain[at], ...files.subarray(fileStarts[at], fileStarts[at + 1])]);
    for await (const { subject, trial } of trials()) {
      for (const node of subject.tree.layoutOf(subject.folder).nodes)
        assert.deepEqual(asData(subject.tree.layoutOf(node)), asData(layOut(node)), trial);
    }
  });

  it('pass over no rule that would match in another letter case', async () => {
    let [matching, passedOver] = [0, 0];
    for await (const { subject, trial } of trials()) {
      const paths = [...hitsOfWalk(surveyOf(subject)).keys()].map((path) => path.slice('/p/'.length));
      const prefixes = paths.flatMap((path) => path.split('/').map((_, at, names) => names.slice(0, at + 1).join('/')));
      for (const pattern of patternsOf(subject.entries.map(({ rule }) => rule))) {
        const [folded, mayMatch] = [pattern.inAnyCase(), subject.tree.names.mayMatchInAnyCase(pattern)];
        const matches = prefixes.some((prefix) => folded.matches(prefix));
        assert.ok(mayMatch || !matches, `${pattern.source}, ${trial}`);
        matching += Number(matches);
        passedOver += Number(!mayMatch);
      }
    }
    assert.ok(matching > 500 && passedOver > 500);
  });

  it('find the names that differ in one letter', () => {
    const random = new Random(1);
    const word = (most: number) => random.times(0, most, () => random.pick([...'abc_é'])).join('');
    const [names, known] = [new Names(), new Set(random.times(2000, 2000, () => word(6)))];
    for (const name of known) names.intern(name);
    for (const [before, after] of random.times(500, 500, () => [word(3), word(3)])) {
      const expected = [...'abc_'].map((letter) => before + letter + after).filter((name) => known.has(name));
      assert.deepEqual(names.filledIn(before, 'abc_', after), expected);
    }
  });
});
