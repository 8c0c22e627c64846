// The checks of IgnoreLens's own settings: .ignorelens.json, and the `# ignorelens:` comments.
import { number, quote, quotedPath } from '../core/text/display';
import { dirname } from '../core/text/paths';
import { noSuch } from '../core/text/suggest';
import { defineCheck, type UnusedEntry } from './shared/check';
import { type Code, isLeak, type Severity } from './shared/codes';
import { commentsIn, type Directive, DISABLE_FILE, DISABLE_NEXT_LINE } from './shared/comments';
import type { Problem } from './shared/problem';

export function configFault(
  file: string,
  line: number,
  message: string,
  severity: Severity = 'warning',
): Problem<'bad-config'> {
  return { file, line, code: 'bad-config', severity, message, duplicateKey: `config ${file} ${line} ${message}` };
}

export const badConfig = defineCheck({
  on: 'project',
  phase: 'settings',
  codes: [{ code: 'bad-config', severity: 'error', summary: 'Something is wrong in .ignorelens.json.' }],
  async run({ project, projectFile, missingPathOf }) {
    const { file, faults } = await projectFile();
    const problems = [...faults];
    for (const declared of project.disk.declared) {
      const missing = await missingPathOf(declared);
      const message = missing && `${quotedPath(dirname(file), missing)} is not there, so this run is not checked.`;
      if (message) problems.push(configFault(file, declared.evidence.line ?? 1, message));
    }
    return problems;
  },
});

/** Untracking one folder can leave thousands of entries behind. */
const MOST_TOLD = 100;

function messageOf({ code, path, text }: UnusedEntry): string {
  const place = text === undefined ? quote(path) : `${quote(text)} in ${quote(path)}`;
  const advice = isLeak(code) ? 'Remove it, unless the file lies only on other machines' : 'Remove it';
  return `This entry accepts nothing: there is no ${quote(code)} problem for ${place}. ${advice}.`;
}

export const unusedAccepts = defineCheck({
  on: 'audit',
  codes: [
    {
      code: 'unused-accept',
      severity: 'info',
      summary: 'An entry of `accept` in .ignorelens.json accepts nothing, because its problem is gone.',
    },
  ],
  run({ file, unused }) {
    const rest = unused.length - MOST_TOLD;
    return unused.slice(0, MOST_TOLD).map((entry, index) => ({
      file,
      line: entry.line,
      code: 'unused-accept',
      severity: 'info',
      message:
        messageOf(entry) +
        (rest > 0 && index === MOST_TOLD - 1 ? ` The same goes for ${number(rest)} more below.` : ''),
    }));
  },
});

function faultOfComment({ verb, words }: Directive, codes: readonly Code[]): string | undefined {
  if (verb !== DISABLE_NEXT_LINE && verb !== DISABLE_FILE)
    return `After "ignorelens:" comes ${DISABLE_NEXT_LINE} or ${DISABLE_FILE}.`;
  if (!words.length) return 'This comment names no problem code, so it accepts nothing.';
  const unknown = words.find((word) => !codes.includes(word));
  return unknown && noSuch('problem code', unknown, codes);
}

export const badComments = defineCheck({
  on: 'file',
  phase: 'after lines',
  quotesFile: true,
  codes: [
    {
      code: 'bad-comment',
      severity: 'warning',
      summary: 'An `# ignorelens:` comment has an unknown word or code, or names no code.',
    },
  ],
  run({ listing, text, policy }) {
    return commentsIn(listing?.text ?? text).directives.flatMap((directive): Problem<'bad-comment'>[] => {
      const message = faultOfComment(directive, policy.codes);
      return message ? [{ line: directive.line, code: 'bad-comment', severity: 'warning', message }] : [];
    });
  },
});
