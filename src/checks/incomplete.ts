// What the checks could not see. Each finding names the cause and the cure, so that "No problems" means that all was checked.
import { Refusal, type RefusedLine } from '../core/engine/limits';
import { plural, quotedPath } from '../core/text/display';
import { basename, isOnWindows } from '../core/text/paths';
import type { Location } from '../runs/run';
import { defineCheck } from './shared/check';
import { CANNOT_COUNT, INCOMPLETE, type Severity } from './shared/codes';
import { at, type Problem, WHOLE_FILE } from './shared/problem';
import type { RunContext, Unseen } from './shared/run-context';

type Of<Cause extends Unseen['cause']> = Extract<Unseen, { cause: Cause }>;
/** Findings with the same `topic` and severity are shown once. */
function incomplete(topic: string, message: string, severity: Severity = 'warning'): Problem<'incomplete'> {
  return { ...WHOLE_FILE, code: 'incomplete', severity, message, duplicateKey: `incomplete ${severity} ${topic}` };
}

function cutShort(topic: string, message: string, severity?: Severity): Problem<'incomplete'> {
  return { ...incomplete(topic, message, severity), isCutShort: true };
}

function cannotCount(file: string, message: string, refusedAt: RefusedLine | undefined): Problem<'cannot-count'> {
  // The line at fault may be in another file, which this file includes.
  const location = { file, line: refusedAt?.name === basename(file) ? refusedAt.line : undefined };
  return {
    ...at(location),
    code: 'cannot-count',
    severity: 'error',
    message,
    duplicateKey: `cannot-count ${file}`,
    isCutShort: true,
  };
}

export const skippedFiles = defineCheck({
  on: 'skipped file',
  codes: [CANNOT_COUNT, INCOMPLETE],
  run({ file, cause }) {
    if (cause instanceof Refusal) return [cannotCount(file, cause.message, cause.refusedAt)];
    const message =
      'This is a link to a file outside the project, so its lines are neither checked nor repaired. Check that file where it is, or put a copy here.';
    return [{ ...WHOLE_FILE, code: 'incomplete', severity: 'warning', message }];
  },
});

/**
 * Quotes a path for a shell. Git for Windows writes a drive letter in upper case. Double quotes are the only ones that all
 * Windows shells share, and some characters keep their meaning inside them.
 */
function forShell(top: string): string {
  const path = top.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  if (/^[\w/.:@+-]+$/.test(path)) return path;
  if (!isOnWindows(path)) return `'${path.replaceAll("'", "'\\''")}'`;
  return /[$`%!“-„]/.test(path) ? `'${path.replace(/['‘-‛]/g, '$&$&')}'` : `"${path}"`;
}

function withoutIndex({ failure, top, detail }: Of<'index'>): Problem<'incomplete'> {
  const lost = 'so tracked files were not checked, and a committed secret would be missed';
  const messages = {
    untrusted: `Git is not run in a workspace that is not trusted, ${lost}. Trust the workspace.`,
    missing: `Git was not found, ${lost}. Install git, or set git.path in the editor.`,
    owner: `Git refuses this repository because another user owns it, ${lost}. If you trust it, run: git config --global --add safe.directory ${forShell(top)}`,
    broken: `The repository's git directory is missing or cannot be read, ${lost}. Make it available: "git status" must work here.`,
    virtual: `Git cannot work in a virtual workspace, ${lost}. Check a clone.`,
    other: `${detail.replace(/\.$/, '')}, ${lost}. Mend that: "git ls-files" must work here.`,
  };
  // The user has chosen an untrusted or a virtual workspace, and the editor already shows that state.
  const isChosen = failure === 'untrusted' || failure === 'virtual';
  return cutShort(`index ${top}`, messages[failure], isChosen ? 'info' : 'warning');
}

function unreadFolders(folders: readonly Of<'folder'>[], { ruleFolder, format }: RunContext): Problem<'incomplete'>[] {
  return [false, true].flatMap((isIgnored) => {
    const [first, ...others] = folders.filter((folder) => folder.isIgnored === isIgnored);
    if (!first) return [];
    const name = quotedPath(ruleFolder, first.path);
    const cause = first.isLoop
      ? `The link ${name} leads back to a folder above it`
      : `The folder ${name} cannot be read (${first.detail})`;
    const more = others.length ? `, nor is what lies in ${plural(others.length, 'other folder')}` : '';
    const cure = first.isLoop ? 'Remove the link' : 'Make it readable';
    const ending = isIgnored ? `It is ignored, so ${format.tool} takes nothing from it.` : `${cure}, or ignore it.`;
    return [
      {
        paths: [first, ...others].map(({ path }) => `${path}/`),
        ...incomplete(
          `${first.path} ${others.length}`,
          `${cause}, so what lies in it is not checked${more}. ${ending}`,
          isIgnored ? 'info' : 'warning',
        ),
      },
    ];
  });
}

function problemOf(unseen: Exclude<Unseen, Of<'folder'>>, home: Location): Problem<'incomplete' | 'cannot-count'> {
  switch (unseen.cause) {
    case 'limit':
      return cutShort(
        'limit',
        `${unseen.detail}, so the rest was not checked. Raise --max-files, or ignorelens.maxFiles in the editor.`,
      );
    case 'cancelled':
      return cutShort('cancelled', 'The scan was cancelled, so the rest was not checked. Run IgnoreLens: Refresh.');
    case 'index':
      return withoutIndex(unseen);
    case 'rules':
      return cannotCount(unseen.path, unseen.detail, unseen.refusedAt);
    case 'manifest':
      return {
        ...incomplete('', `${unseen.detail} What it adds to the rules was not checked. Mend that, and check again.`),
        file: unseen.path,
        home,
        duplicateKey: `incomplete ${unseen.path}`,
      };
  }
}

export const unseenParts = defineCheck({
  on: 'run',
  phase: 'unseen',
  codes: [INCOMPLETE, CANNOT_COUNT],
  async run(context) {
    const unseen = await context.unseen();
    if (!unseen.length) return [];
    const home = await context.location();
    const folders = unseen
      .filter((each) => each.cause === 'folder')
      .filter(({ path }) => !context.policy.accepts('incomplete', `${path}/`));
    const others = unseen.filter((each) => each.cause !== 'folder');
    const problems = [...unreadFolders(folders, context), ...others.map((each) => problemOf(each, home))];
    return problems.map((problem) => (problem.file ? problem : { ...problem, ...at(home) }));
  },
});
