// The `ignores` and `globalIgnores()` of ESLint's flat config.
import type { Test } from '../../core/engine/rule';
import type { Config, PatternList } from '../../core/formats/config';
import { decideAlongPath } from '../../core/syntax/deciders';
import { type Dialect, EVERYTHING } from '../../core/syntax/dialect';
import { type Alternative, alternatives, pathSource, STARS } from '../../core/syntax/minimatch-syntax';
import { rule, test } from '../../core/syntax/rules';
import { number } from '../../core/text/display';
import { type Field, fieldAt } from '../../core/text/fields/field';
import { words } from '../../core/text/lists';

function testsOf({ names, leadingSlash, trailingSlash, options }: Alternative): Test[] {
  if (leadingSlash || !names.length) return [];
  const own = test(pathSource(names), trailingSlash ? 'folder' : 'any', options);
  // A folder is tried with its slash, and `dist/**` matches `dist/`.
  const takesFolder = names.length > 1 && names.at(-1) === STARS;
  return takesFolder ? [own, test(pathSource(names.slice(0, -1)), 'folder', options)] : [own];
}

export const eslintConfig: Dialect = {
  decider: decideAlongPath(),
  view: EVERYTHING,
  read(text) {
    const pattern = text.replace(/^(!?)\.\//, '$1');
    // To minimatch, a pattern that starts with # is a comment.
    if (pattern.startsWith('#')) return rule(false);
    return rule(pattern.startsWith('!'), ...alternatives(pattern.replace(/^!+/, ''), false).flatMap(testsOf));
  },
};

/** ESLint takes the first that is there. */
const NAMES = words('js mjs cjs ts mts cts').map((ending) => `eslint.config.${ending}`);
/** With any other key, `ignores` only says which files its own object is not for. */
const KEYS_OF_GLOBAL = ['ignores', 'name', 'basePath'];
/** These functions return the config objects that they are given, and add none. */
const PASSES_ON = /^(?:(?:\w+\.)?define(?:Flat)?Config|(?:ts|typescript)\w*\.config|\.concat)$/i;
/** A plug-in's own set of rules, which leaves no files out. */
const PRESET = /configs\b|prettier|recommended/i;

interface PendingValue {
  readonly field: Field;
  /** The value is an argument of an unknown function. Presets take their global `ignores` in that way. */
  readonly isOptions: boolean;
}

/** The lists of a config, and the values in it that could hold further ones. */
class ConfigLists {
  readonly lists: PatternList[] = [];
  readonly unknown: Field[] = [];

  /** This uses a loop and no recursion, as constants can nest lists to any depth. */
  constructor(root: Field) {
    const seen = new Set<Field>();
    const pending: PendingValue[] = [{ field: root, isOptions: false }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (seen.size === seen.add(next.field).size) continue;
      for (const inner of this.read(next).reverse()) pending.push(inner);
    }
  }

  /** Gives the inner values that are still to be read. */
  private read({ field, isOptions }: PendingValue): PendingValue[] {
    const { code = '', items, given, entries } = field;
    if (entries) this.readObject(field, isOptions);
    else if (given && /\bglobalIgnores$/.test(code)) this.add({ name: 'globalIgnores', field: given[0] ?? field });
    else {
      const isKnown = !!items || PASSES_ON.test(code);
      if (!isKnown && !PRESET.test(code)) this.unknown.push(field);
      return (items ?? given ?? []).map((inner) => ({ field: inner, isOptions: !isKnown }));
    }
    return [];
  }

  private readObject(owner: Field, isOptions: boolean): void {
    const [field, basePath, keys] = [
      fieldAt(owner, 'ignores'),
      fieldAt(owner, 'basePath'),
      [...(owner.entries?.keys() ?? [])],
    ];
    if (!field) return;
    const isGlobal = keys.every((key) => KEYS_OF_GLOBAL.includes(key)) || (isOptions && !keys.includes('files'));
    if (!isGlobal) return this.add({ name: 'ignores', field, owner, idle: 'for this block only' });
    if (basePath && basePath.text === undefined) this.unknown.push(basePath);
    this.add({ name: 'ignores', field, owner, folder: basePath?.text });
  }

  private add(list: Omit<PatternList, 'mode'>): void {
    const { field, idle } = list;
    const unknown = field.items ? field.items.find(({ text }) => text === undefined) : field;
    if (unknown && !idle) this.unknown.push(unknown);
    if (field.items) this.lists.push({ ...list, mode: '' });
  }
}

export const eslintConfigFile: Config = {
  names: NAMES,
  syntax: 'JavaScript',
  mayHoldEntries: (text) => /ignores/i.test(text),
  lists(root) {
    const { lists } = new ConfigLists(root);
    return [...lists.filter(({ idle }) => !idle), ...lists.filter(({ idle }) => idle)];
  },
  async extras(root, around) {
    const [first] = new ConfigLists(root).unknown;
    return {
      doubts: first ? [`Line ${number(first.line)} is code that may ignore more files, and it is not run`] : [],
      handedOver: await around.foldersWith(NAMES),
    };
  },
  slots(root) {
    const last = new ConfigLists(root).lists.findLast(({ idle, folder }) => !idle && !folder);
    return last
      ? [{ keys: [last.name], within: { line: 1, entries: new Map([[last.name, last.field]]) }, mode: '' }]
      : [];
  },
};
