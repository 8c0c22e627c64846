// The paths under `permissions.deny` in Claude Code's settings for a project.
import type { Rule } from '../../core/engine/rule';
import type { Config, PatternList } from '../../core/formats/config';
import { anyList, decideAlongPath } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { ofSort, splitNegation } from '../../core/syntax/rules';
import { type Field, fieldAt } from '../../core/text/fields/field';
import { linesOf, withoutBom } from '../../core/text/line-edits';
import { ancestors, join } from '../../core/text/paths';
import { ignoreNew } from '../simple/dialects/node-ignore';

/** `//` starts at the disk's root, `~/` at the home folder, and `/` at the project. */
const CLAUDE_ANCHOR = /^(?:\/\/|~\/|\/)/;

export const claude: Dialect = {
  view: ignoreNew.view,
  // A `!` reaches only the rules of its own file that start from the working folder.
  decider: anyList(({ entry }) => `${entry.rule.sort} ${entry.file}`, decideAlongPath()),
  read(text, context) {
    const { negated, body } = splitNegation(text);
    const anchor = negated ? '' : (CLAUDE_ANCHOR.exec(body)?.[0] ?? '');
    const rooted = anchor ? `/${body.slice(anchor.length)}` : body.replace(/^\.\//, '/');
    // `secrets/**` stands for the folder itself, which a bare name finds at any depth.
    const line = rooted.replace(/(?<=[^/])\/\*\*$/, '/');
    return ofSort(ignoreNew.read((negated ? '!' : '') + line, context) as Rule[], anchor || './');
  },
};

export const DENY = ['permissions', 'deny'];
/** Claude Code accepts a path in a rule for these tools, and ignores it. Each maps to the tool whose rule does work. */
export const UNCONSULTED: ReadonlyMap<string, string> = new Map([
  ['Write', 'Edit'],
  ['MultiEdit', 'Edit'],
  ['NotebookEdit', 'Edit'],
  ['Glob', 'Read'],
]);

export const CLAUDE_SETTINGS = ['.claude/settings.json', '.claude/settings.local.json'];

function listsOf(root: Field): PatternList[] {
  const field = fieldAt(root, ...DENY);
  return field?.items ? [{ name: 'deny', field, mode: '' }] : [];
}

/** The rules of an ignore file in git's syntax, as patterns for `Read`. From `./`, a `!` can still reach them. */
export function claudePatternsIn(text: string): string[] {
  const lines = linesOf(withoutBom(text)).map((line) => line.trim());
  return lines.filter((line) => line && !line.startsWith('#')).map((line) => line.replace(/^(!?)\/+/, '$1./'));
}

export const claudeConfig: Config = {
  names: CLAUDE_SETTINGS,
  readsEveryName: true,
  syntax: 'JSON',
  mayHoldEntries: (text) => /"(?:Read|Write|MultiEdit|NotebookEdit|Glob)[("]/.test(text),
  wrapper: 'Read',
  patternsFrom: claudePatternsIn,
  lists: listsOf,
  unwrap(entry) {
    const [, wrapper, text] = /^(\w+)\((.+)\)$/s.exec(entry === 'Read' ? 'Read(**)' : entry) ?? [];
    if (UNCONSULTED.has(wrapper)) return { text, wrapper, idle: 'does nothing' };
    return wrapper === 'Read' ? { text, wrapper } : undefined;
  },
  baseOf(pattern, folder, home) {
    if (pattern.startsWith('//')) return ancestors(folder).at(-1);
    // With no home folder known, the rule starts from a folder that is not there.
    return pattern.startsWith('~/') ? (home ?? join(folder, '../~')) : undefined;
  },
  async extras(_, { folder, file, config }) {
    const twin = CLAUDE_SETTINGS.map((name) => join(folder, name)).find((path) => path !== file);
    const from = twin === undefined ? undefined : await config(twin);
    return { borrowed: from && { from, lists: listsOf(from.root) } };
  },
  slots: () => [{ keys: DENY, mode: '' }],
};
