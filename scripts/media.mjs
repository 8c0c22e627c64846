// Draws media/icon.png from its SVG, and takes the README's screenshot in a real VS Code.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser } from './lib/browser.mjs';
import { build, packageExtension, root } from './lib/vsix.mjs';

const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 256, height: 256 } });
await page.setContent(`<body style="margin:0">${readFileSync(join(root, 'media/icon.svg'), 'utf8')}</body>`);
await page.screenshot({ path: join(root, 'media/icon.png'), omitBackground: true });
await browser.close();

await packageExtension();
build('--tests');
execFileSync(process.execPath, ['out/test/browser/screenshots.entry.js'], { cwd: root, stdio: 'inherit' });
