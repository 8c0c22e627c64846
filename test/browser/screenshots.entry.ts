// The README's screenshot, and one in each other theme in out/screenshots, to be looked at.
import { join } from 'node:path';
import { comesToMatch } from '../support/patience';
import { project, ROOT } from '../support/project';
import { script } from '../support/scripts';
import { Workbench } from '../support/workbench';

const THEMES = {
  'media/screenshot.png': 'Default Dark Modern',
  'out/screenshots/light.png': 'Default Light Modern',
  'out/screenshots/high-contrast.png': 'Default High Contrast',
  'out/screenshots/high-contrast-light.png': 'Default High Contrast Light',
};

async function main() {
  const sample = (await script('sample')).makeSample(join(project(), 'sample'));
  const bench = await Workbench.start();
  try {
    for (const [path, theme] of Object.entries(THEMES)) {
      const settings = {
        'workbench.colorTheme': theme,
        'editor.fontSize': 15,
        'editor.hover.above': false,
        'breadcrumbs.enabled': false,
        'workbench.activityBar.location': 'hidden',
      };
      await bench.open(sample, '.gitignore', settings, { width: 900, height: 740 });
      await comesToMatch(bench.status, /files ignored/);
      await bench.page.locator('.squiggly-warning').first().waitFor();
      await bench.command('workbench.action.closeSidebar');
      await bench.goTo(3);
      await bench.page.locator('.view-line', { hasText: '!.env.example' }).hover({ position: { x: 100, y: 8 } });
      await comesToMatch(() => bench.textOf('.monaco-hover'), /deleted/);
      await bench.screenshot(join(ROOT, path));
    }
  } finally {
    await bench.stop();
  }
}

main();
