// What a project's history says of a tracked file that would otherwise be a warning.

/**
 * - `long public`: a public project has had it for over a year
 * - `unknown`: the project may be a public one, and the clone is too shallow to tell
 */
export type Age = 'long public' | 'unknown' | 'maybe new';

/** What each adds to a message. */
export const AGE_IN_WORDS: Readonly<Record<Age, string>> = {
  'long public': ' This public project has lived with that for over a year, so it is probably meant.',
  unknown: ' This shallow clone cannot tell whether that is new. Fetch the history, and check again.',
  'maybe new': '',
};
