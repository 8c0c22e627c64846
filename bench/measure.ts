import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { LIMITS } from '../test/doors/core';
import { Channel, type Service } from '../test/doors/service';
import { ENV, ROOT } from '../test/support/project';

/** A variable such as NODE_EXTRA_CA_CERTS slows each start of Node, in a hook as well. Git's settings are still kept out. */
const AS_A_HOOK_RUNS = { ...process.env, ...ENV };

export const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];

export async function timed(run: () => unknown) {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

function timeProcess(program: string, args: string[], cwd: string, statuses = [0], env: object = ENV) {
  return timed(() => {
    const { status, stderr } = spawnSync(program, args, { cwd, env: { ...env }, stdio: ['ignore', 'ignore', 'pipe'] });
    if (!statuses.includes(status)) throw new Error(`${program} failed: ${stderr}`);
  });
}

export const timeGit = (tree: string, ...flags: string[]) =>
  timeProcess('git', [...flags, 'ls-files', '-o', '-i', '--exclude-standard'], tree);
export const timeCount = (tree: string, ...args: string[]) =>
  timeProcess(process.execPath, [join(ROOT, 'dist/cli.js'), 'count', ...args], tree);
export const timeNode = () => timeProcess(process.execPath, ['-e', '0'], ROOT, [0], AS_A_HOOK_RUNS);
export const timeCheck = (tree: string) =>
  timeProcess(process.execPath, [join(ROOT, 'dist/cli.js'), 'check'], tree, [0, 1], AS_A_HOOK_RUNS);
export const timeWhy = (tree: string) =>
  timeProcess(process.execPath, [join(ROOT, 'dist/cli.js'), 'why', 'package.json'], tree);

/** The most memory that a whole `check` process holds at once, in bytes. */
export function peakOfCheck(tree: string) {
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const args = ['--import', report, join(ROOT, 'dist/cli.js'), 'check'];
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: tree,
    env: ENV,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  if (status !== 0 && status !== 1) throw new Error(`check failed: ${stderr}`);
  return Number(stderr) * 1024;
}

export function timeReaddir(tree: string) {
  const walk = (folder: string) => {
    for (const entry of readdirSync(folder, { withFileTypes: true }))
      if (entry.isDirectory()) walk(`${folder}/${entry.name}`);
  };
  return timed(() => walk(tree));
}

/** Takes turns between the contenders, so that a busy moment of the machine hits them alike. The first round warms the cache. */
export async function inTurns<K extends string>(contenders: Record<K, () => Promise<number>>, rounds = 5) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++)
    for (const name in contenders) times[name].push(await contenders[name]());
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all.slice(1))])) as Record<
    K,
    number
  >;
}

const TYPED = ['*.test.ts', 'apps/*/src/**/cache', '!**/docs/*.md', 'core_*'];

export function startWorker(settled: () => void, execArgv?: string[]) {
  const workerData = { maxFiles: LIMITS.files, mayRunGit: true };
  const worker = new Worker(join(ROOT, 'dist/worker.js'), { workerData, execArgv });
  const host = { stale() {}, progress() {}, gitPrograms: () => ['git'], settled };
  return { worker, service: new Channel<Service>(worker, () => host).remote };
}

/** Drives the extension's own worker, with polling on, as the editor does. */
export async function measureWorker(tree: string, rules: string, file = '.gitignore', idleMs = 0) {
  setFlagsFromString('--expose-gc');
  let onSettled = () => {};
  const { worker, service } = startWorker(() => onSettled());
  const document = (text: string) => ({ file: join(tree, file), project: tree, text, dirty: true });
  const empty = await service.memory();
  await service.setActive(true, 0);
  const scan = await timed(() => service.count(document('')));
  const firstCount = await timed(() => service.count(document(rules)));
  const check = await timed(() => service.check(document(rules), {}));
  const hover = await timed(() => service.explain(document(`*.js\n${rules}`), 1));

  const [keystrokes, interrupting]: number[][] = [[], []];
  const type = (line: string) => timed(() => service.count(document(`${line}\n${rules}`)));
  for (const line of TYPED) {
    for (let length = 1; length <= line.length; length++)
      keystrokes.push(await sleep(30).then(() => type(line.slice(0, length))));
  }
  // A check starts after a pause in typing, and the next keystroke may land anywhere in it.
  for (let delay = 5; delay < check; delay *= 1.5) {
    const checking = service.check(document(rules), {}).catch(() => {});
    interrupting.push(await sleep(delay).then(() => type(`*.x${Math.round(delay)}`)));
    await checking;
  }

  const changes: number[] = [];
  const path = join(
    tree,
    readdirSync(tree, { withFileTypes: true }).find((entry) => entry.isDirectory() && entry.name !== '.git').name,
    'new.log',
  );
  for (let round = 0; round < 10; round++) {
    if (round % 2) rmSync(path);
    else writeFileSync(path, '');
    const settled = new Promise<void>((resolve) => (onSettled = resolve));
    changes.push(
      await timed(() =>
        service
          .hint([{ path, kind: round % 2 ? 'deleted' : 'created' }])
          .then(() => settled)
          .then(() => service.count(document(rules))),
      ),
    );
  }

  const memory = (await service.memory()) - empty;
  const cpuShare = async (period: number) => {
    await sleep(idleMs && 4000);
    const before = process.cpuUsage();
    await sleep(period);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000 / period;
  };
  const idle = await cpuShare(idleMs);
  await service.setActive(false, 0);
  const hidden = await cpuShare(idleMs / 4);
  await worker.terminate();
  return {
    scan,
    firstCount,
    check,
    hover,
    keystroke: median(keystrokes),
    slowestKeystroke: Math.max(...keystrokes),
    duringCheck: Math.max(...interrupting),
    change: median(changes),
    memory,
    idle,
    hidden,
  };
}
