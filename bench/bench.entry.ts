// Usage: npm run bench -- [FILES] [RULES_FILE] [--full]
//        npm run bench -- FOLDER...
//        npm run bench -- --costly
// --full adds the scaling runs, the memory at the limit of rules, a real tree and the real editor.
// --costly measures only the build files and manifests that are costly to read.
// With folders, it measures those alone, and writes nothing into them.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { LIMITS, number } from '../test/doors/core';
import { git, project, repository } from '../test/support/project';
import { script } from '../test/support/scripts';
import { measureCostly } from './costly';
import { measureEditor } from './editor';
import { measureEveryday, measureFolder } from './everyday';
import { generatedRules, generatedTree, multiplied } from './generate';
import { inTurns, measureWorker, median, peakOfCheck, timeCount, timeGit, timeReaddir, timeWhy } from './measure';
import { against, megabytes, ms, row } from './rows';
import { CALL_MS, typeWhilePolling } from './slow-disk';

const OTHER_FORMATS = ['.dockerignore', '.npmignore', '.vscodeignore'];
const TYPING_ROUNDS = 5;
const args = process.argv.slice(2).filter((arg) => !arg.startsWith('--'));
const fileCount = Number(args.find((arg) => /^\d+$/.test(arg)) ?? 100_000);
const paths = args.filter((arg) => !/^\d+$/.test(arg)).map((arg) => resolve(process.env.INIT_CWD ?? '.', arg));
const folders = paths.filter((path) => statSync(path).isDirectory());
const rulesFile = paths.find((path) => !folders.includes(path));
const rules = rulesFile ? readFileSync(rulesFile, 'utf8') : generatedRules();
const ruleCount = rules.split('\n').filter((line) => line.trim() && !line.startsWith('#')).length;

function withRules(tree: string, text: string) {
  for (const name of ['.gitignore', ...OTHER_FORMATS]) writeFileSync(join(tree, name), text);
  return tree;
}

async function core(tree: string) {
  const others = Object.fromEntries(OTHER_FORMATS.map((name) => [name, () => timeCount(tree, name)]));
  const times = await inTurns({
    git: () => timeGit(tree),
    readdir: () => timeReaddir(tree),
    count: () => timeCount(tree),
    why: () => timeWhy(tree),
    ...others,
  });
  const timeRow = (name: string, time: number) => row(name, ms(time), against(time, times.git));
  row('git ls-files -o -i --exclude-standard', ms(times.git));
  timeRow('Bare readdir walk', times.readdir);
  timeRow('Whole count process', times.count);
  timeRow('Whole why process', times.why);
  for (const name of OTHER_FORMATS)
    row(`Whole count process, ${name}`, ms(times[name]), against(times[name], times.count, '.gitignore'));

  const worker = await measureWorker(tree, rules, '.gitignore', 60_000);
  timeRow('Scan in the worker', worker.scan);
  timeRow('First count', worker.firstCount);
  // One hiccup of the machine would decide a single slowest, so it gets rounds as all else does, each in a new worker.
  const rounds = [worker];
  while (rounds.length < TYPING_ROUNDS) rounds.push(await measureWorker(tree, rules));
  const slowest = rounds.map(({ slowestKeystroke }) => slowestKeystroke);
  timeRow('Keystroke, median', median(rounds.map(({ keystroke }) => keystroke)));
  timeRow('Keystroke, slowest', median(slowest));
  row('Keystroke, slowest of each round', slowest.map(ms).join(', '));
  timeRow('Keystroke, slowest during a check', worker.duringCheck);
  timeRow('One file created or deleted', worker.change);
  timeRow('Hover', worker.hover);
  timeRow('All checks', worker.check);
  for (const name of OTHER_FORMATS)
    timeRow(`Keystroke, median, ${name}`, (await measureWorker(tree, rules, name)).keystroke);
  row('Memory retained', megabytes(worker.memory));
  row('Idle, with an ignore file visible', `${(worker.idle * 100).toFixed(2)}%`, 'of a core');
  row('Idle, with none', `${(worker.hidden * 100).toFixed(2)}%`, 'of a core');
  return { ...worker, count: times.count };
}

async function slowDisk() {
  const tree = withRules(generatedTree(10_000), rules);
  const [local, slow] = [await typeWhilePolling(tree, rules, 0), await typeWhilePolling(tree, rules, CALL_MS)];
  row(`Keystroke, slowest, at ${CALL_MS} ms a disk call`, ms(slow), against(slow, local, 'a local disk'));
}

async function scaling(tree: string, base: { count: number; memory: number }) {
  const figures = async (folder: string, text: string) => ({
    ...(await inTurns({ count: () => timeCount(withRules(folder, text)) }, 3)),
    memory: (await measureWorker(folder, text)).memory,
  });
  const growth = (name: string, from: typeof base, to: typeof base) =>
    row(name, `${(to.count / from.count).toFixed(1)}× time`, `${(to.memory / from.memory).toFixed(1)}× memory`);
  growth('Ten times the files', await figures(generatedTree(Math.round(fileCount / 10)), rules), base);
  growth('Ten times the rules', base, await figures(tree, multiplied(rules, ruleCount * 10)));
  withRules(tree, rules);
}

function mostRules() {
  const pathOf = (n: number) => `src/module${n % 500}/part${n}/file${n}.txt`;
  const kinds: Record<string, (n: number) => string> = {
    paths: (n) => `/${pathOf(n)}`,
    'paths, all on disk': pathOf,
    'wildcards, all on disk': (n) => pathOf(n).replace(/file\d+/, '*'),
    wildcards: (n) => [`*.ext${n}`, `build${n}/`, `/out${n}/**/*.js`, `**/cache${n}/*`][n % 4],
    'all faulty': (n) => `./src/file${n}.txt`,
    'half of them dead negations': (n) => (n % 2 ? `!d${n - 1}/keep.txt` : `d${n}/`),
  };
  const all = (make: (n: number) => string) => Array.from({ length: LIMITS.rules }, (_, n) => make(n));
  for (const [name, make] of Object.entries(kinds)) {
    const tree = repository(name.endsWith('on disk') ? all(pathOf) : [], { '.gitignore': all(make).join('\n') });
    row(`check, 50,000 rules: ${name}`, megabytes(peakOfCheck(tree)));
  }
}

async function realTree() {
  const { canRunCodeServer, installCodeServer, installation } = await script('code-server');
  if (!canRunCodeServer) return;
  await installCodeServer();
  const gitDir = project();
  git(gitDir, 'init', '-q', '--bare');
  writeFileSync(join(installation, '.gitignore'), rules);
  const times = await inTurns({
    git: () => timeGit(installation, `--git-dir=${gitDir}`, '--work-tree=.'),
    count: () => timeCount(installation),
  });
  const { keystroke } = await measureWorker(installation, rules);
  rmSync(join(installation, '.gitignore'));
  row('Real tree: whole count process', ms(times.count), `git takes ${ms(times.git)}`);
  row('Real tree: keystroke, median', ms(keystroke));
}

async function main() {
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, ${git('.', '--version').trim()}\n`,
  );
  if (process.argv.includes('--costly')) return measureCostly();
  for (const folder of folders) await measureFolder(basename(folder), folder);
  if (folders.length) return;
  await measureEveryday();
  const tree = withRules(generatedTree(fileCount), rules);
  console.log(`\n${number(fileCount)} files, ${ruleCount} rules\n`);
  const base = await core(tree);
  await slowDisk();
  if (!process.argv.includes('--full')) return;
  await scaling(tree, base);
  mostRules();
  await realTree();
  const editor = await measureEditor(tree, withRules(generatedTree(100_000), rules), rules);
  row('Editor: first counts, tiny project', ms(editor.tiny));
  row('Editor: first counts, 100,000 files', ms(editor.large), `${ms(editor.large - editor.tiny)} more`);
  for (const [kind, name] of [
    ['own', 'own time'],
    ['clock', 'by the clock'],
  ])
    row(
      `Editor: longest block, ${name}`,
      ms(editor.block[kind]),
      `${ms(editor.quietBlock[kind])} with the extension off`,
    );
  row('Editor: keystroke to labels, 5,000 lines', ms(editor.longFile), `of which ${ms(editor.drawing)} drawing`);
  row('Editor: memory after churn', editor.memory.map(megabytes).join(', '));
}

main();
