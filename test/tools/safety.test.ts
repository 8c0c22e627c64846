// Seeded properties of all that writes. Git judges them, on the files that exist and on thousands that could.
import assert from 'node:assert/strict';
import { join } from 'node:path/posix';
import { carryOut, isSpareForGood, planCleanUp, planStopIgnoring, spareLines } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { checked, fixed, offerFor, request, task, workspace } from '../support/engine';
import { futuresOf, gitIgnores, isSecret, plainTree, randomTree, soundLines, without } from '../support/futures';
import { git, read, remove, repository, write } from '../support/project';
import { Random, seeds } from '../support/random';

const textOf = (lines: readonly string[]) => `${lines.join('\n')}\n`;
const nameOf = (path: string) => path.split('/').at(-1);
const parentOf = (path: string) => path.split('/').slice(0, -1).join('/');

/** Each spoils a line in a way that people do, and gives nothing where it does not apply. */
const SLIPS: ((line: string) => string | undefined)[] = [
  (line) => `${line}  # note`,
  (line) => `${line}\t`,
  (line) => ` ${line}`,
  (line) => `\u200b${line}`,
  (line) => line.replace(/^(!?)(.*)$/, '$1"$2"'),
  (line) => (/^!?\//.test(line) ? line.replace('/', './') : undefined),
  // `a\b` is left out, as it is a right way to write `ab`.
  (line) => (/^(?!!?a\/b)!?\w+(?:\/[a-m][\w.]*)+$/.test(line) ? line.replaceAll('/', '\\') : undefined),
];
const spoilt = (random: Random, line: string) => random.pick(SLIPS)(line) ?? line;

/** A rule, and a negation that it keeps from working. */
function deadPair(random: Random, paths: readonly string[]) {
  const path = random.pick(paths.filter((each) => each.includes('/')));
  const [top, name] = [path.split('/')[0], path.split('/').at(-1)];
  const extension = `*.${name.split('.').at(-1)}`;
  const folder = random.pick([`${top}/`, top, `/${top}/`, `${parentOf(path)}/`, `/${top}`]);
  return random.pick([
    [folder, `!${path}`],
    [folder, `!${parentOf(path)}/${extension}`],
    [folder, `!/${top}/**/${name}`],
    [folder, `!${top}/*/${name}`],
    [folder, `!${parentOf(path)}/`],
    [`!${path}`, folder],
    [`!${name}`, extension],
    [`!${parentOf(path)}/*`, random.pick([extension, `${parentOf(path)}/**`, '*'])],
  ]);
}

function mixed(random: Random, lines: readonly string[], more: readonly string[]) {
  const result = [...lines];
  let at = 0;
  for (const line of more) {
    at += random.below(result.length - at + 1);
    result.splice(at++, 0, line);
  }
  return result;
}

/** Rules whose repair takes away a line that hides something. */
const MISREAD = ['[ab].js', 'conf/[ab]/', 'A.JS', 'SRC/', '*\0.\0o\0', 'a/b.js'];

/** Those of the paths that a `!` line of the text gives by their exact name. Git says which lines match. */
function namedIn(folder: string, text: string, nested: string, paths: readonly string[]) {
  const rulesFor = (name: string, whole: string) =>
    textOf(
      whole
        .split('\n')
        .flatMap((line) => (line.startsWith('!') && nameOf(line.slice(1)) === name ? [line.slice(1)] : [])),
    );
  return [...new Set(paths.map(nameOf))].flatMap((name) => {
    write(folder, { '.gitignore': rulesFor(name, text), 'a/.gitignore': rulesFor(name, nested) });
    return [...gitIgnores(folder, paths)].filter((path) => nameOf(path) === name);
  });
}

describe('plain --fix', () => {
  it('makes git keep no path, now or later, unless a ! line gives its exact name', async () => {
    const met = { changed: 0, named: 0, unsafe: 0 };
    for (const seed of seeds(80)) {
      const random = new Random(seed);
      const paths = plainTree(random);
      const faults = random.times(1, 2, () => deadPair(random, paths)).flat();
      const lines = mixed(random, soundLines(random, paths, 0, 5), faults);
      if (random.chance(25)) lines.push(random.pick(MISREAD));
      const text = textOf(lines.map((line) => (random.chance(20) ? spoilt(random, line) : line)));
      const nested = random.chance(30) ? textOf(soundLines(random, paths, 1, 2)) : '';
      const folder = repository([...paths, '[ab].js', 'conf/[ab]/x'], { '.gitignore': text, 'a/.gitignore': nested });
      const all = [...paths, ...futuresOf(random, paths)];
      const before = gitIgnores(folder, all);

      const result = await fixed(folder);
      const kept = without(before, gitIgnores(write(folder, { '.gitignore': result }), all));
      met.changed += Number(result !== text);
      met.named += Number(kept.length > 0);
      met.unsafe += Number((await fixed(folder, '.gitignore', 'unsafe')) !== result);
      const named = new Set(namedIn(folder, result, nested, kept));
      assert.deepEqual(without(kept, named), [], `seed ${seed}: ${JSON.stringify({ text, nested, result })}`);
      remove(folder);
    }
    assert.ok(met.changed > 30 && met.named > 10 && met.unsafe > 5, JSON.stringify(met));
  });
});

describe('fixes, with the unsafe ones', () => {
  it('expose no secret, cover no tracked file, and bring back only what a negation names', async () => {
    let [changed, freed] = [0, 0];
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const paths = randomTree(random);
      const sound = mixed(random, soundLines(random, paths, 0, 5), deadPair(random, paths));
      const text = textOf(sound.map((line) => (random.chance(20) ? spoilt(random, line) : line)));
      const nested = random.chance(30) ? { 'a/.gitignore': textOf(soundLines(random, paths, 1, 2)) } : {};
      const folder = repository(paths, nested, { '.gitignore': text });
      const tracked = paths.filter(() => random.chance(10));
      if (tracked.length) git(folder, 'add', '-f', '--', ...tracked);
      const all = [...paths, ...futuresOf(random, paths)];
      const before = gitIgnores(folder, all);

      const result = await fixed(folder, '.gitignore', 'unsafe');
      const after = gitIgnores(write(folder, { '.gitignore': result }), all);
      const trial = `seed ${seed}: ${JSON.stringify({ text, nested, result })}`;
      const broughtBack = without(before, after);
      const secrets = broughtBack.filter(isSecret);
      assert.deepEqual(without(secrets, new Set(all.slice(paths.length))), [], trial);
      assert.deepEqual(
        without(tracked, before).filter((path) => after.has(path)),
        [],
        trial,
      );
      assert.equal(await fixed(folder, '.gitignore', 'unsafe'), result, `a second run, ${trial}`);

      const negations = sound.filter((line) => line.startsWith('!')).map((line) => line.slice(1));
      const named = gitIgnores(write(folder, { '.gitignore': textOf(negations), 'a/.gitignore': '' }), broughtBack);
      assert.deepEqual(without(broughtBack, named), [], trial);
      // A secret that is not there yet may come back with its folder, but not where a line is about it.
      const aboutSecrets = sound
        .map((line) => line.replace(/^!/, ''))
        .filter((line) => isSecret(line) || /(?:\*\.key|\.env\*)$/.test(line));
      assert.deepEqual(gitIgnores(write(folder, { '.gitignore': textOf(aboutSecrets) }), secrets), new Set(), trial);
      changed += Number(result !== text);
      freed += Number(broughtBack.length > 0);
      remove(folder);
    }
    assert.ok(changed > 30 && freed > 10, `${changed} files were changed, and ${freed} brought something back`);
  });

  it('make spoilt rules ignore just what they did before they were spoilt', async () => {
    let mattered = 0;
    for (const seed of seeds(60)) {
      const random = new Random(seed);
      const paths = randomTree(random);
      const sound = soundLines(random, paths).filter((line) => !line.startsWith('!'));
      const folder = repository(paths, { '.gitignore': textOf(sound) });
      const all = [...paths, ...futuresOf(random, paths)];
      const meant = gitIgnores(folder, all);
      const text = textOf(sound.map((line) => spoilt(random, line)));
      mattered += Number(gitIgnores(write(folder, { '.gitignore': text }), all).size < meant.size);
      const after = gitIgnores(write(folder, { '.gitignore': await fixed(folder) }), all);
      assert.deepEqual(
        [without(meant, after), without(after, meant)],
        [[], []],
        `seed ${seed}: ${JSON.stringify(text)}`,
      );
      remove(folder);
    }
    assert.ok(mattered > 30);
  });
});

describe('the repair of a dead negation', () => {
  it('brings back its file, changes as many files as it says, and names every secret that it exposes', async () => {
    let offered = 0;
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const paths = randomTree(random);
      const target = random.pick(paths.filter((path) => /\/.*\./.test(path)));
      const [top, name] = [target.split('/')[0], target.split('/').at(-1)];
      const negation = random.pick([`!/${target}`, `!/${top}/**/${name}`, `!${parentOf(target)}/*`]);
      const lines = [...soundLines(random, paths, 0, 4), random.pick([`${top}/`, `/${top}`]), negation];
      const folder = repository(paths, { '.gitignore': textOf(lines) });
      const before = gitIgnores(folder, paths);
      const problem = (await checked(folder)).find(({ line }) => line === lines.length);
      const offer = await offerFor(folder, problem);
      const trial = `seed ${seed}: ${JSON.stringify({ lines, result: offer?.text })}`;
      assert.ok(offer, trial);

      const withRules = [...paths, '.gitignore'];
      const ignoredBefore = gitIgnores(folder, withRules);
      const after = gitIgnores(write(folder, { '.gitignore': offer.text }), withRules);
      const { difference, harms, status } = offer.gateResult;
      const [kept, ignored] = [without(ignoredBefore, after), without(after, ignoredBefore)];
      assert.deepEqual(difference, { kept: kept.length, ignored: ignored.length }, trial);
      const secrets = harms.find(({ kind, files }) => kind === 'secret' && files)?.files ?? 0;
      assert.equal(secrets, without(before, after).filter(isSecret).length, trial);
      // With a wildcard, another rule may still hold this very file.
      if (!negation.includes('*') || lines.length === 2) assert.ok(!after.has(target), trial);
      offered += Number(status === 'automatic' && kept.length > 0);
      remove(folder);
    }
    assert.ok(offered > 20);
  });
});

describe('Stop Ignoring', () => {
  const plan = (folder: string, paths: string[]) =>
    planStopIgnoring(
      workspace(),
      paths.map((path) => ({ path: join(folder, path), project: folder })),
      {},
      task,
    );

  it('brings back the chosen files and nothing else, now or later, and warns of each secret', async () => {
    let tried = 0;
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const paths = randomTree(random);
      const rules = () => textOf(soundLines(random, paths));
      const files = { '.gitignore': rules(), 'a/.gitignore': rules(), 'src/.gitignore': '!*.js\n' };
      const folder = repository(paths, files);
      const all = [...paths, ...futuresOf(random, paths)];
      const before = gitIgnores(folder, all);
      const chosen = paths.filter((path) => before.has(path) && random.chance(15)).sort();
      const { changes, gateResults } = await plan(folder, chosen);
      await carryOut(workspace(), changes);
      const after = gitIgnores(folder, all);
      const trial = `seed ${seed}: ${JSON.stringify({ files, chosen, changes })}`;
      assert.deepEqual([without(before, after), without(after, before)], [chosen, []], trial);
      const harms = gateResults.flatMap((gateResult) => gateResult.harms.map(({ kind, files }) => [kind, files]));
      assert.deepEqual(harms, chosen.some(isSecret) ? [['secret', chosen.filter(isSecret).length]] : [], trial);
      tried += chosen.length;
      remove(folder);
    }
    assert.ok(tried > 100);
  });

  it('brings a folder back as if the rule that hid it were not there, and changes nothing outside it', async () => {
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const paths = randomTree(random);
      const chosen = parentOf(random.pick(paths.filter((path) => /\/.*\./.test(path))));
      const [top, name] = [chosen.split('/')[0], chosen.split('/').at(-1)];
      const others = random.times(0, 8, () =>
        random.pick([
          '*.key',
          '.env*',
          '*.log',
          '!keep.log',
          `${chosen}/*.json`,
          '**/new/*.js',
          `/${top}/**/x.yml`,
          '?.js',
        ]),
      );
      const culprit = random.pick([
        `/${chosen}/`,
        `${chosen}/**`,
        `${chosen}/*`,
        `${top}/**`,
        `/${top}`,
        '*',
        `**/${top}/**`,
      ]);
      const lines = mixed(random, others, [culprit]);
      const folder = repository(paths, { '.gitignore': textOf(others) });
      const all = [...paths, ...futuresOf(random, paths)];
      const ideal = gitIgnores(folder, all);
      const before = gitIgnores(write(folder, { '.gitignore': textOf(lines) }), all);
      await carryOut(workspace(), (await plan(folder, [chosen])).changes);
      const after = gitIgnores(folder, all);

      const isInside = (path: string) => path.startsWith(`${chosen}/`);
      // A further folder of the same name is a match of the rule in its own right.
      const isNamesake = (path: string) => [top, name].some((each) => path.slice(chosen.length).includes(`/${each}`));
      const judged = all.filter((path) => !(isInside(path) && isNamesake(path)));
      const wrong = judged.filter((path) => after.has(path) !== (isInside(path) ? ideal : before).has(path));
      assert.deepEqual(
        wrong,
        [],
        `seed ${seed}: ${JSON.stringify({ chosen, lines, result: read(folder, '.gitignore') })}`,
      );
      remove(folder);
    }
  });
});

describe('Clean Up', () => {
  it('calls a line never needed only if no file, now or later, would fare otherwise without it', async () => {
    const counts = { forGood: 0, todayOnly: 0 };
    for (const seed of seeds(100)) {
      const random = new Random(seed);
      const paths = randomTree(random);
      const lines = soundLines(random, paths, 4, 9);
      const text = textOf([...lines, random.pick(lines)]);
      const folder = repository(paths, { '.gitignore': text });
      const all = [...paths, ...futuresOf(random, paths)];
      const before = gitIgnores(folder, all);
      const subject = await openSubject(workspace(), request(folder), 'final');
      const spare = await spareLines(await openSubject(workspace(), request(folder)), task);
      const forGood = spare.filter(({ kind }) => isSpareForGood(kind));
      await carryOut(workspace(), (await planCleanUp(subject, forGood, task)).changes);
      const after = gitIgnores(folder, all);
      const trial = `seed ${seed}: ${JSON.stringify({ text, forGood })}`;
      assert.deepEqual([without(before, after), without(after, before)], [[], []], trial);
      counts.forGood += forGood.length;
      counts.todayOnly += spare.filter(({ kind }) => kind === 'shadowed').length;
      remove(folder);
    }
    assert.ok(counts.forGood > 60 && counts.todayOnly > 15, JSON.stringify(counts));
  });
});
