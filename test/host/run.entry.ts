// VS Code calls `run` inside its extension host.
import Mocha from 'mocha';
import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export function run() {
  // The host's console does not reach the terminal, so the report goes through a file.
  const report = (line: string) => appendFileSync(process.env.IGNORELENS_LOG, `${line}\n`);
  const mocha = new Mocha({ timeout: 300_000, reporter: 'min' });
  for (const name of readdirSync(__dirname).filter((each) => each.endsWith('.test.js')))
    mocha.addFile(join(__dirname, name));
  return new Promise<void>((resolve) => {
    const runner = mocha.run(() => {
      writeFileSync(process.env.IGNORELENS_RESULTS, JSON.stringify(runner.stats));
      resolve();
    });
    runner.on('pass', (test) => report(`    ✔ ${test.title}`));
    runner.on('pending', (test) => report(`    - ${test.title}`));
    runner.on('fail', (test, error) => report(`    ✗ ${test.title}\n${error.stack}`));
  });
}
