// The dialect of .gitignore, as git reads it.
import { decideAlongPath } from '../../core/syntax/deciders';
import type { Dialect } from '../../core/syntax/dialect';
import { gitRule, WILDMATCH } from '../../core/syntax/git-syntax';
import { isBlankOrComment, skipped, trimUnescapedSpaces } from '../../core/syntax/rules';
import { byteString } from '../../core/text/bytes';

export const git: Dialect = {
  decider: decideAlongPath(),
  view: { unseen: ['.git'], links: 'entry', entersJunctions: true, repositoriesAreEntries: true },
  read(text, { ignoreCase, precompose, modernGit }) {
    // Git holds a line as a C string, which ends at the first NUL.
    const line = trimUnescapedSpaces(text.split('\0', 1)[0]);
    if (text.startsWith('\0') && /[^\0\r]/.test(text) && !text.startsWith('\0#'))
      return skipped('it starts with a NUL byte');
    if (isBlankOrComment(line)) return [];
    const syntax = ignoreCase ? { ...WILDMATCH, lowersOnlyText: true } : WILDMATCH;
    return gitRule(byteString(line), syntax, { unit: 'byte', foldCase: ignoreCase, precompose }, !modernGit);
  },
};

/** For tools whose makers say no more than that they follow git. */
export const likeGit: Dialect = { ...git, view: { unseen: ['.git'], links: 'entry' } };
