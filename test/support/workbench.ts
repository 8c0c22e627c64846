// A real VS Code in a browser, with the packaged .vsix installed.
import { existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { join, resolve } from 'node:path/posix';
import type { Browser, Page } from 'playwright-core';
import { Driver } from './driver';
import { becomes, PATIENCE_MS } from './patience';
import { ENV, type Files, git, heedCase, project, ROOT, write } from './project';
import { script } from './scripts';

const BASE_SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.autoClosingBrackets': 'never',
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'explorer.compactFolders': false,
  'explorer.autoReveal': false,
  'scm.autoReveal': false,
  'git.enabled': false,
};
export const VIEWPORT = { width: 1280, height: 860 };

export class Workbench {
  page: Page;
  /** The keys that `configure` has set. */
  private readonly configured = new Set<string>();

  private constructor(
    private readonly server,
    private readonly browser: Browser,
    private readonly profile: string,
    private readonly codeServer,
    private readonly driver: Driver,
    private readonly isInstalled: boolean,
  ) {}

  static async start({ trusted = true, installed = true } = {}) {
    const [codeServer, vsix, { launchBrowser }] = await Promise.all(['code-server', 'vsix', 'browser'].map(script));
    await codeServer.installCodeServer();
    if (!existsSync(vsix.vsixPath)) await vsix.packageExtension();
    const [profile, driver] = [project(), new Driver()];
    const env = { ...ENV, ...(await driver.install(join(profile, 'extensions'))) };
    if (installed) await codeServer.installExtension(profile, vsix.vsixPath);
    const server = await codeServer.startCodeServer(profile, {
      flags: trusted ? ['--disable-workspace-trust'] : [],
      env,
    });
    return new Workbench(server, await launchBrowser(), profile, codeServer, driver, installed);
  }

  async stop() {
    await this.browser.close();
    this.server.stop();
    this.driver.stop();
  }

  /** Opens a new window, and waits until it has finished starting. Until then it moves the focus and redraws by itself. */
  async open(place: string, file?: string, settings = {}, viewport = VIEWPORT) {
    (await script('profile')).writeSettings(this.profile, { ...BASE_SETTINGS, ...settings });
    // The extension host of a page that is closed without leaving lives on, and waits for the page to come back.
    await this.page?.goto('about:blank');
    await this.page?.context().close();
    this.page = await (await this.browser.newContext({ viewport })).newPage();
    this.page.setDefaultTimeout(PATIENCE_MS);
    const payload = file ? [this.codeServer.openFile(this.server.host, resolve(place, file))] : [];
    const url = this.codeServer.workbenchUrl(this.server.host, place, payload);
    await Promise.all([this.driver.nextWindow(), this.page.goto(url)]);
    if (file) await this.page.waitForSelector('.view-line');
    if (this.isInstalled)
      await becomes(
        () => this.inHost(({ extensions }) => extensions.getExtension('ignorelens.ignorelens').isActive),
        true,
      );
  }

  /** Runs a task in the window's extension host. */
  inHost: Driver['run'] = (task, ...args) => this.driver.run(task, ...args);

  /** Runs a command to its end. */
  command(id: string, ...args: unknown[]) {
    return this.inHost(async ({ commands }, ...call) => void (await commands.executeCommand(...call)), id, ...args);
  }

  /** Runs a command on a file. It does not wait, since the command may ask something. */
  start(id: string, path: string) {
    return this.inHost(({ commands, Uri }, name, file) => void commands.executeCommand(name, Uri.file(file)), id, path);
  }

  /** Changes the workspace's settings until the test ends. */
  async configure(settings: Record<string, unknown>) {
    for (const key of Object.keys(settings)) {
      this.configured.add(key);
      await this.inHost(
        ({ workspace }, name, value) => workspace.getConfiguration().update(name, value ?? undefined, false),
        key,
        settings[key],
      );
    }
  }

  /** The tab is no preview, which the next file that is opened would replace. */
  async show(path: string) {
    await this.inHost(
      async ({ window, Uri }, file) => void (await window.showTextDocument(Uri.file(file), { preview: false })),
      path,
    );
    await this.page.locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="${path}"]`).waitFor();
  }

  /** Puts the cursor at the end of a line, from 1, and gives the editor the focus. */
  goTo(line: number) {
    return this.inHost(async ({ window, Range }, index) => {
      const { document } = window.activeTextEditor;
      const { end } = document.lineAt(index).range;
      await window.showTextDocument(document, { selection: new Range(end, end), preview: false });
    }, line - 1);
  }

  /** Takes back what a test has left in the window, so that the next one does not depend on it. */
  async tidy() {
    await this.page.keyboard.press('Escape');
    await this.inHost(async ({ commands, window }) => {
      for (const { input, isDirty } of window.tabGroups.all.flatMap(({ tabs }) => tabs)) {
        if (!isDirty || input.uri.scheme !== 'file') continue;
        await window.showTextDocument(input.uri);
        await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
      }
      await commands.executeCommand('workbench.action.closeAllEditors');
      await commands.executeCommand('notifications.clearAll');
    });
    await this.configure(Object.fromEntries([...this.configured].map((key) => [key, null])));
    this.configured.clear();
  }

  /** The lines on screen, top to bottom, each with the label that is drawn after it. */
  lines(group = 0) {
    return this.page
      .locator('.editor-group-container')
      .nth(group)
      .evaluate(async (container) => {
        // A label loses its old style at once and gets the new one in the next frame. This waits until just before a paint.
        await new Promise((painting) =>
          new ResizeObserver((_, observer) => painting(observer.disconnect())).observe(container),
        );
        const rows = [...container.querySelectorAll<HTMLElement>('.view-line')].sort(
          (a, b) => a.offsetTop - b.offsetTop,
        );
        return rows.map((row) => {
          const spans = [...row.querySelectorAll('span span')];
          const holders = spans.filter((span) => getComputedStyle(span, '::after').content.startsWith('"'));
          const after = holders[0] && getComputedStyle(holders[0], '::after');
          const plain = (text = '') => text.replace(/\s+/g, ' ').trim();
          return {
            text: plain(row.textContent),
            label: plain(holders.map((span) => getComputedStyle(span, '::after').content.slice(1, -1)).join(' | ')),
            labelColour: after?.color,
            italic: after?.fontStyle === 'italic',
            left: after && Math.round(holders[0].getBoundingClientRect().left + parseFloat(after.marginLeft)),
            colours: spans.filter((span) => span.textContent).map((span) => getComputedStyle(span).color),
          };
        });
      });
  }

  async labels(group = 0) {
    return (await this.lines(group)).map(({ label }) => label).filter(Boolean);
  }

  backgrounds() {
    return this.page.$$eval('.view-overlays .cdr', (marks) =>
      marks.filter((mark) => mark.className.includes('ced-')).map((mark) => getComputedStyle(mark).backgroundColor),
    );
  }

  async textOf(selector: string) {
    return (await this.page.locator(`${selector} >> visible=true`).allInnerTexts())
      .join('\n')
      .replaceAll('\u00a0', ' ');
  }

  status = () => this.textOf('.statusbar');
  notifications = () => this.textOf('.notification-list-item');
  picks = () => this.textOf('.quick-input-list .monaco-list-row');

  pick(text: string) {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();
  }

  /** Presses the button with this very text, in a dialog or a notification. */
  button(text: string) {
    const buttons = this.page.locator('.monaco-dialog-box .monaco-button, .notification-list-item .monaco-button');
    return buttons
      .and(this.page.getByRole('button', { name: text, exact: true }))
      .first()
      .click();
  }

  private row(list: string, name: string) {
    return this.page.locator(list, { has: this.page.getByText(name, { exact: true }) }).first();
  }

  item = (name: string) => this.row('.explorer-folders-view .monaco-list-row', name);
  change = (name: string) => this.row('.scm-view .monaco-list-row', name);
  tab = (name: string) => this.row('.tabs-container .tab', name);

  async screenshot(path: string) {
    mkdirSync(join(path, '..'), { recursive: true });
    await this.page.screenshot({ path, animations: 'disabled' });
  }
}

/** A project of a test's own inside an open folder, which saves it the start of a window. */
export function repositoryIn(openFolder: string, ...files: Files[]) {
  const folder = files.reduce(write, mkdtempSync(join(openFolder, 'r')));
  git(folder, 'init', '-q', '--template=');
  return heedCase(folder);
}

/** Gives a suite one VS Code, tidies its window after each test, and leaves a screenshot of each failure in out/failures. */
export function useWorkbench(options?: { trusted?: boolean; installed?: boolean }) {
  const held: { bench?: Workbench } = {};
  before(async () => (held.bench = await Workbench.start(options)));
  after(() => held.bench?.stop());
  afterEach(async function () {
    const { state, title } = this.currentTest;
    if (state === 'failed')
      await held.bench.screenshot(join(ROOT, 'out/failures', `${title.replace(/\W+/g, '-')}.png`));
    await held.bench.tidy();
  });
  return () => held.bench;
}
