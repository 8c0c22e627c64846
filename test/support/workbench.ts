// A real VS Code in a browser, with the packaged .vsix installed.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { eventually, PATIENCE_MS } from './patience';
import { ENV, project, read, ROOT, write } from './project';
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
/** VS Code in a browser takes the keys of the system that the browser runs on. */
export const KEYS =
  process.platform === 'darwin'
    ? { top: 'Meta+ArrowUp', bottom: 'Meta+ArrowDown' }
    : { top: 'Control+Home', bottom: 'Control+End' };
/** One step of a gesture. If it fails, the whole gesture starts over. */
const STEP = { timeout: 8000 };

const { commands, menus, submenus: SUBMENUS } = JSON.parse(read(ROOT, 'package.json')).contributes;

/** The label of the group in the IgnoreLens submenu that holds a command, if any does. */
function groupsOf(title: string): string[] {
  const id = commands.find((each) => each.title === title)?.command;
  const groups = SUBMENUS.filter((group) => group.id.startsWith('ignorelens.resource.'));
  return groups.filter((group) => menus[group.id].some(({ command }) => command === id)).map(({ label }) => label);
}

export class Workbench {
  page: Page;

  private constructor(
    private readonly server,
    private readonly browser: Browser,
    private readonly profile: string,
    private readonly codeServer,
  ) {}

  static async start({ trusted = true, installed = true } = {}) {
    const [codeServer, vsix, { launchBrowser }] = await Promise.all(['code-server', 'vsix', 'browser'].map(script));
    await codeServer.installCodeServer();
    if (!existsSync(vsix.vsixPath)) await vsix.packageExtension();
    const profile = project();
    if (installed) await codeServer.installExtension(profile, vsix.vsixPath);
    const server = await codeServer.startCodeServer(profile, {
      flags: trusted ? ['--disable-workspace-trust'] : [],
      env: ENV,
    });
    return new Workbench(server, await launchBrowser(), profile, codeServer);
  }

  async stop() {
    await this.browser.close();
    this.server.stop();
  }

  /** Opens a new window. The workspace's settings can be changed later through `configure`. */
  async open(place: string, file?: string, settings = {}, viewport = { width: 1280, height: 860 }) {
    (await script('profile')).writeSettings(this.profile, { ...BASE_SETTINGS, ...settings });
    await eventually(async () => {
      await this.page?.context().close();
      this.page = await (await this.browser.newContext({ viewport })).newPage();
      this.page.setDefaultTimeout(PATIENCE_MS);
      const payload = file ? [this.codeServer.openFile(this.server.host, resolve(place, file))] : [];
      await this.page.goto(this.codeServer.workbenchUrl(this.server.host, place, payload));
      await this.page.waitForSelector(file ? '.view-line' : '.explorer-item');
    }, 2 * PATIENCE_MS);
  }

  /** Saves the workspace's settings. VS Code misses a save in its first moments, so the title tells if it has read them. */
  configure(folder: string, settings: object) {
    return eventually(async () => {
      const title = randomUUID();
      write(folder, { '.vscode/settings.json': JSON.stringify({ ...settings, 'window.title': title }) });
      await this.page.waitForFunction((wanted) => document.title.includes(wanted), title, STEP);
    });
  }

  /** The lines on screen, top to bottom, each with the label that is drawn after it. */
  lines(group = 0) {
    return this.page
      .locator('.editor-group-container')
      .nth(group)
      .evaluate((container) => {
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
  dialog = () => this.textOf('.monaco-dialog-box');

  /** Types into the quick input, and takes the first row once it shows the wanted text. */
  private async quickOpen(typed: string, wanted: string) {
    await eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(typed, STEP);
      await this.page.locator('.quick-input-list .monaco-list-row', { hasText: wanted }).first().click(STEP);
    });
  }

  command = (title: string) => this.quickOpen(`>${title}`, title);

  /** Opens a file by its path, which works whatever the Explorer has collapsed. */
  show(path: string) {
    return eventually(async () => {
      await this.quickOpen(path, basename(path));
      await this.page.locator(`.editor-group-container.active .monaco-editor[data-uri$="${path}"]`).waitFor(STEP);
    });
  }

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

  /** Puts the cursor at the end of a line, from 1. */
  async goTo(line: number) {
    // The frame stays in place, whereas the top of the lines may have scrolled out of reach.
    const frame = this.page.locator('.editor-group-container.active .monaco-editor .overflow-guard').first();
    await frame.click({ position: { x: 400, y: 12 } });
    await this.page.keyboard.press(KEYS.top);
    for (let at = 1; at < line; at++) await this.page.keyboard.press('ArrowDown');
    await this.page.keyboard.press('End');
  }

  hover(line: number, expected: RegExp) {
    return eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.goTo(line);
      await this.page.keyboard.press('Home');
      await this.page.keyboard.press('ControlOrMeta+K');
      await this.page.keyboard.press('ControlOrMeta+I');
      await this.page.locator('.monaco-hover', { hasText: expected }).waitFor(STEP);
      return this.textOf('.monaco-hover');
    });
  }

  /** Takes the quick fix with this title, and gives its whole text. */
  quickFix(line: number, title: string) {
    return eventually(async () => {
      await this.page.keyboard.press('Escape');
      await this.goTo(line);
      await this.page.keyboard.press('ControlOrMeta+.');
      const row = this.page.locator('.action-widget .monaco-list-row.focused', { hasText: title });
      const text = await row.innerText({ timeout: 3000 });
      await this.page.keyboard.press('Enter');
      return text;
    });
  }

  private row(list: string, name: string) {
    return this.page.locator(list, { has: this.page.getByText(name, { exact: true }) }).first();
  }

  item = (name: string) => this.row('.explorer-folders-view .monaco-list-row', name);
  change = (name: string) => this.row('.scm-view .monaco-list-row', name);
  tab = (name: string) => this.row('.tabs-container .tab', name);

  /** Runs a command from the IgnoreLens submenu, on one or several items. A name stands for an item of the Explorer. */
  menu = (targets: (string | Locator)[], title: string) =>
    this.choose(targets, ['IgnoreLens', ...groupsOf(title)], title);
  contextMenu = (target: Locator, title: string) => this.choose([target], [], title);

  /** What the IgnoreLens submenu offers, with the entries of each group in the group's place. */
  offered(targets: (string | Locator)[]) {
    const labels = (depth: number) =>
      this.page.locator('.monaco-menu').nth(depth).locator('.action-label:not(.separator)');
    return eventually(async () => {
      await this.openMenu(targets, ['IgnoreLens']);
      const titles: string[] = [];
      for (const title of await labels(1).allInnerTexts()) {
        const isGroup = SUBMENUS.some(({ label }) => label === title);
        if (isGroup) await this.openSubmenu(title);
        titles.push(...(isGroup ? await labels(2).allInnerTexts() : [title]));
      }
      await this.closeMenus();
      return titles;
    });
  }

  private entry = (text: string) =>
    this.page.locator('.monaco-menu .action-item', { has: this.page.getByText(text, { exact: true }) }).last();

  private async closeMenus() {
    for (let count = 0; count < 4; count++) await this.page.keyboard.press('Escape');
  }

  private async openMenu(targets: (string | Locator)[], submenus: string[]) {
    const [first, ...others] = targets.map((target) => (typeof target === 'string' ? this.item(target) : target));
    // Source Control shows buttons at the right of a row.
    const onName = { position: { x: 70, y: 10 }, ...STEP };
    await this.closeMenus();
    if (others.length) await first.click(onName);
    for (const other of others) await other.click({ modifiers: ['ControlOrMeta'], ...onName });
    await first.click({ button: 'right', ...onName });
    for (const other of others) await other.and(this.page.locator('.selected')).waitFor(STEP);
    for (const submenu of submenus) await this.openSubmenu(submenu);
  }

  /** Until it is open, an entry of the same name in the menu above would be found, such as Git's Add to .gitignore. */
  private async openSubmenu(label: string) {
    await this.entry(label).hover(STEP);
    await this.entry(label).locator('.monaco-menu').waitFor(STEP);
  }

  private async choose(targets: (string | Locator)[], submenus: string[], title: string) {
    await eventually(async () => {
      await this.openMenu(targets, submenus);
      await this.entry(title).hover(STEP);
      // A menu takes no click in its first moments.
      await this.page.waitForTimeout(300);
      await this.entry(title).click(STEP);
      await this.page
        .locator('.monaco-menu')
        .first()
        .waitFor({ state: 'hidden', ...STEP });
    });
  }

  async screenshot(path: string) {
    mkdirSync(join(path, '..'), { recursive: true });
    await this.page.screenshot({ path });
  }
}

/** Gives a suite one VS Code, and leaves a screenshot of each failure in out/failures. */
export function useWorkbench(options?: { trusted?: boolean; installed?: boolean }) {
  const held: { bench?: Workbench } = {};
  before(async () => (held.bench = await Workbench.start(options)));
  after(() => held.bench?.stop());
  afterEach(async function () {
    if (this.currentTest.state === 'passed') return;
    await held.bench
      ?.screenshot(join(ROOT, 'out/failures', `${this.currentTest.title.replace(/\W+/g, '-')}.png`))
      .catch(() => {});
  });
  return () => held.bench;
}
