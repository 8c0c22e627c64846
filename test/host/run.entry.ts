// VS Code calls `run` inside its extension host.
import Mocha from 'mocha';
import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { closeEditors, extension } from '../support/editor';

const FIRST = 'start-up.test.js';

export async function run() {
  await extension().activate();
  // The host's console does not reach the terminal, so the report goes through a file.
  const report = (line: string) => appendFileSync(process.env.IGNORELENS_LOG, `${line}\n`);
  const fgrep = process.env.IGNORELENS_ONLY;
  const mocha = new Mocha({ timeout: 300_000, reporter: 'min', fgrep, rootHooks: { afterEach: closeEditors } });
  for (const name of new Set([FIRST, ...readdirSync(__dirname).filter((each) => each.endsWith('.test.js'))]))
    mocha.addFile(join(__dirname, name));
  return new Promise<void>((resolve) => {
    const runner = mocha.run(() => {
      writeFileSync(process.env.IGNORELENS_RESULTS, JSON.stringify(runner.stats));
      resolve();
    });
    runner.on('suite', ({ title }) => report(`  ${title}`));
    runner.on('pass', (test) => report(`    ✔ ${test.title} (${test.duration} ms)`));
    runner.on('pending', (test) => report(`    - ${test.title}`));
    runner.on('fail', (test, error) => report(`    ✗ ${test.title}\n${error.stack}`));
  });
}
