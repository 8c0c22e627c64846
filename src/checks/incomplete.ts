// What a check could not see. Each finding names the cause and the cure, so that silence always means "looked at".
import { plural, quotedPath } from '../core/text/display';
import { basename, isOnWindows } from '../core/text/paths';
import type { Location } from '../runs/run';
import { type Inspection, type Problem, type Unseen, WHOLE_FILE } from './problem';
import { at } from './runs/facts';

type Of<Cause extends Unseen['cause']> = Extract<Unseen, { cause: Cause }>;
type Seer = Pick<Inspection, 'root' | 'format'>;

function incomplete(about: string, message: string, severity: Problem['severity'] = 'warning'): Problem {
  return { ...WHOLE_FILE, code: 'incomplete', severity, message, about: `incomplete ${severity} ${about}` };
}

/** A refusal is a message alone. Where one line is at fault, it starts by naming that and its file. */
function lineRefused(file: string, message: string): number | undefined {
  const named = message.replace(basename(file), '\0');
  const line = /^Line (\d+) of \0/.exec(named)?.[1] ?? /^\0 is not valid \w+ at line (\d+)/.exec(named)?.[1];
  return line ? Number(line) : undefined;
}

export function cannotCount(file: string, message: string): Problem {
  const spot = at({ file, line: lineRefused(file, message) });
  return { ...spot, code: 'cannot-count', severity: 'error', message, about: `cannot-count ${file}` };
}

export function leadsOutside(): Problem {
  const message =
    'This is a link to a file outside the project, so its lines are neither checked nor repaired. Check that file where it is, or put a copy here.';
  return { ...WHOLE_FILE, code: 'incomplete', severity: 'warning', message };
}

/** Git for Windows has a drive's letter in upper case. Its shells share only double quotes, in which some signs still act. */
function forShell(top: string): string {
  const path = top.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  if (/^[\w/.:@+-]+$/.test(path)) return path;
  if (!isOnWindows(path)) return `'${path.replaceAll("'", "'\\''")}'`;
  return /[$`%!“-„]/.test(path) ? `'${path.replace(/['‘-‛]/g, '$&$&')}'` : `"${path}"`;
}

function withoutIndex({ failure, top, detail }: Of<'index'>): Problem {
  const lost = 'so tracked files were not checked, and a committed secret would be missed';
  const messages = {
    untrusted: `Git is not run in a workspace that is not trusted, ${lost}. Trust the workspace.`,
    missing: `Git was not found, ${lost}. Install git, or set git.path in the editor.`,
    owner: `Git refuses this repository because another user owns it, ${lost}. If you trust it, run: git config --global --add safe.directory ${forShell(top)}`,
    broken: `The repository's git directory is missing or cannot be read, ${lost}. Make it available: "git status" must work here.`,
    virtual: `Git cannot work in a virtual workspace, ${lost}. Check a clone.`,
    other: `${detail.replace(/\.$/, '')}, ${lost}. Mend that: "git ls-files" must work here.`,
  };
  // The editor itself shows these two states, and the user has chosen them.
  const isChosen = failure === 'untrusted' || failure === 'virtual';
  return incomplete(`index ${top}`, messages[failure], isChosen ? 'info' : 'warning');
}

function unreadFolders(folders: readonly Of<'folder'>[], { root, format }: Seer): Problem[] {
  return [false, true].flatMap((isIgnored) => {
    const [first, ...others] = folders.filter((folder) => folder.isIgnored === isIgnored);
    if (!first) return [];
    const name = quotedPath(root, first.path);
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

function problemOf(unseen: Exclude<Unseen, Of<'folder'>>, home: Location): Problem {
  switch (unseen.cause) {
    case 'limit':
      return incomplete(
        'limit',
        `${unseen.detail}, so the rest was not checked. Raise --max-files, or ignorelens.maxFiles in the editor.`,
      );
    case 'cancelled':
      return incomplete('cancelled', 'The scan was cancelled, so the rest was not checked. Run IgnoreLens: Refresh.');
    case 'index':
      return withoutIndex(unseen);
    case 'rules':
      return cannotCount(unseen.path, unseen.detail);
    case 'manifest':
      return {
        ...incomplete('', `${unseen.detail} What it adds to the rules was not checked. Mend that, and check again.`),
        file: unseen.path,
        home,
        about: `incomplete ${unseen.path}`,
      };
  }
}

/** `home` takes those that are about no one file. */
export function unseenParts(seer: Seer, unseen: readonly Unseen[], home: Location): Problem[] {
  const folders = unseen.filter((each) => each.cause === 'folder');
  const others = unseen.filter((each) => each.cause !== 'folder');
  const problems = [...unreadFolders(folders, seer), ...others.map((each) => problemOf(each, home))];
  return problems.map((problem) => (problem.file ? problem : { ...problem, ...at(home) }));
}
