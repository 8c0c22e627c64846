// The dialect of .gcloudignore, as the gcloud command line reads it.
import { ANY_DEPTH } from '../../core/engine/pattern';
import { decideAlongPath } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { FNMATCH, globSource } from '../../core/syntax/glob';
import {
  ANY_NAME,
  endsInEscape,
  fatal,
  rule,
  skipped,
  splitFolderMark,
  splitNegation,
  test,
  trimUnescapedSpaces,
} from '../../core/syntax/rules';

function sourceOf(parts: readonly string[]): string {
  const anchored = parts[0] === '' || parts.includes('**');
  const names = (parts[0] === '' ? parts.slice(1) : parts).filter(
    (part, index, all) => part !== '**' || all[index - 1] !== '**',
  );
  const joined = (from: readonly string[]): string =>
    from
      .map((name, index) =>
        name === '**' ? ANY_DEPTH : globSource(name, FNMATCH) + (index < from.length - 1 ? '/' : ''),
      )
      .join('');
  if (names.at(-1) === '**') return names.length === 1 ? ANY_NAME : `${joined(names.slice(0, -1))}(?:/.*)?`;
  if (anchored) return joined(names);
  if (names[0] !== '*') return ANY_DEPTH + joined(names);
  // A leading `*` matches at the top, below a folder with a one-letter name, and the nameless root itself.
  const shallow = '(?:[^/]/)?[^/]*';
  return names.length === 1 ? shallow : `(?:${shallow}/)?${joined(names.slice(1))}`;
}

export const gcloud: Dialect = {
  decider: decideAlongPath(),
  view: { unseen: [], links: 'follow' },
  keepsBom: true,
  read(line) {
    const path = /^#\s*!include:(.*)$/.exec(line)?.[1];
    if (path !== undefined)
      return path.includes('/') ? fatal('an include from another folder') : { include: { path, required: true } };
    if (line.startsWith('#') || /^ *$/.test(line)) return [];
    const { negated, body: marked } = splitNegation(line);
    const { on, body } = splitFolderMark(marked);
    const pattern = trimUnescapedSpaces(body);
    if (!pattern) return skipped('it has no pattern', negated);
    if (endsInEscape(pattern)) return skipped('a \\ at the end', negated);
    return rule(negated, test(sourceOf(pattern.replace(/\\(.)/gs, '$1').split('/')), on));
  },
};
