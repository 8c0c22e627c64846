// The dialect of the paths in Claude Code's permission rules: git's syntax, with anchors of its own.
import type { Rule } from '../../core/engine/rule';
import { anyList, decideAlongPath } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { ofSort } from '../../core/syntax/lists';
import { splitNegation } from '../../core/syntax/rules';
import { ignoreNew } from '../simple/node-ignore';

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
