import { readFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import { project, repository, ROOT } from '../test/support/project';
import { script } from '../test/support/scripts';
import { Workbench } from '../test/support/workbench';
import { multiplied } from './generate';
import { inTurns, timed } from './measure';

/** From a click on the file in the Explorer to the first drawn label, in a window that has finished starting. */
async function firstCounts(bench: Workbench, folder: string) {
  await bench.open(folder);
  await bench.page.waitForTimeout(8000);
  return timed(async () => {
    await bench.item('.gitignore').click();
    await bench.page.waitForSelector('.view-line [class*="ced-"]', { state: 'attached' });
  });
}

export async function measureEditor(tree: string, large: string, rules: string) {
  await (await script('vsix')).packageExtension();
  const bench = await Workbench.start();
  const tiny = repository(['a.log'], { '.gitignore': rules });
  const first = await inTurns(
    { tiny: () => firstCounts(bench, tiny), large: () => firstCounts(bench, large) },
    3,
  ).finally(() => bench.stop());

  const scratch = project({ 'long/.gitignore': multiplied(rules, 5000), 'long/a.log': '', 'churn/.gitignore': rules });
  const results = join(project(), 'results.json');
  const env = { IGNORELENS_ROOT: ROOT, IGNORELENS_RESULTS: results, IGNORELENS_TREE: tree };
  await (await script('extension-host')).runInExtensionHost(join(ROOT, 'out/bench/host.entry.js'), scratch, env);
  return { ...first, ...JSON.parse(readFileSync(results, 'utf8')) };
}
