// The context menus of the workbench. They are worked by keyboard: an entry ignores the mouse button for its first
// 100 ms, and a submenu opens only for a pointer that has moved and then rests, whereas a key takes effect at once.
import assert from 'node:assert/strict';
import type { Locator, Page } from 'playwright-core';
import { read, ROOT } from './project';

const { commands, menus, submenus: SUBMENUS } = JSON.parse(read(ROOT, 'package.json')).contributes;
const OURS = 'IgnoreLens';
/** Source Control shows buttons at the right of a row. */
const ON_NAME = { position: { x: 50, y: 10 } };

/** The label of the group in the IgnoreLens submenu that holds a command, if any does. */
function groupsOf(title: string): string[] {
  const id = commands.find((each) => each.title === title)?.command;
  const groups = SUBMENUS.filter((group) => group.id.startsWith('ignorelens.resource.'));
  return groups.filter((group) => menus[group.id].some(({ command }) => command === id)).map(({ label }) => label);
}

export class ContextMenu {
  private depth = 0;

  private constructor(private readonly page: Page) {}

  /** Opens it on one row, or on several. */
  static async on(...rows: Locator[]) {
    const menu = new ContextMenu(rows[0].page());
    if (rows.length > 1) {
      for (const [index, row] of rows.entries()) {
        await row.click({ modifiers: index ? ['ControlOrMeta'] : [], ...ON_NAME });
        await row.and(menu.page.locator('.selected')).waitFor();
      }
    }
    await rows[0].click({ button: 'right', ...ON_NAME });
    await menu.current.waitFor();
    // An entry that comes to lie under the pointer would take the focus.
    await menu.page.mouse.move(0, 0);
    return menu;
  }

  async choose(title: string) {
    await this.focus(title);
    await this.page.keyboard.press('Enter');
    await this.closed();
  }

  async chooseOurs(title: string) {
    for (const label of [OURS, ...groupsOf(title)]) await this.enter(label);
    await this.choose(title);
  }

  /** What the IgnoreLens submenu offers, with the entries of each group in the group's place. It closes the menu. */
  async ourEntries() {
    await this.enter(OURS);
    const entries: string[] = [];
    for (const title of await this.titles()) {
      if (!SUBMENUS.some(({ label }) => label === title)) entries.push(title);
      else {
        await this.enter(title);
        entries.push(...(await this.titles()));
        await this.leave();
      }
    }
    await this.leave();
    await this.page.keyboard.press('Escape');
    await this.closed();
    return entries;
  }

  private get current() {
    return this.page.locator('.monaco-menu').nth(this.depth);
  }

  private closed = () => this.page.locator('.monaco-menu').first().waitFor({ state: 'hidden' });
  private titles = () => this.current.locator('.action-label:not(.separator)').allInnerTexts();

  private async focus(title: string) {
    const titles = await this.titles();
    const focused = async () => (await this.current.locator('.action-item.focused .action-label').allInnerTexts())[0];
    // Our entries are near the end.
    for (let left = titles.length; (await focused()) !== title; left--) {
      assert.ok(left > 0, `The menu has no "${title}", but ${titles.join(', ')}.`);
      await this.page.keyboard.press('ArrowUp');
    }
  }

  private async enter(label: string) {
    await this.focus(label);
    await this.page.keyboard.press('ArrowRight');
    this.depth++;
    await this.current.waitFor();
  }

  private async leave() {
    await this.page.keyboard.press('ArrowLeft');
    await this.current.waitFor({ state: 'hidden' });
    this.depth--;
  }
}
