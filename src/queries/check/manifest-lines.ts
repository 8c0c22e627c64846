// Finds the line of a manifest or a build file that a problem is about. Each is parsed for that only once there is a problem.
import { Malformed, unlessRefused } from '../../core/engine/limits';
import type { Problem } from '../../checks/problem';
import { at } from '../../checks/runs/facts';
import type { Need } from '../../runs/run';
import { fieldAt } from '../../core/text/fields/field';
import { basename, join } from '../../core/text/paths';
import type { Parsings } from '../../workspace/parsings';
import { readManifest } from '../../workspace/sources/manifest-files';
import { workingFolder } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';

const PACKAGE = 'package.json';

/** The parser that gives a package.json's value alone does not say where it has stopped. */
function lineOfPackageFault(parsings: Parsings, file: string, text: string): Promise<number | undefined> {
  return parsings.of(file, 'strict JSON', text).then(
    () => undefined,
    (error: unknown) => (error instanceof Malformed ? error.line : undefined),
  );
}

async function textOf({ workspace, request }: Subject, file: string): Promise<string> {
  return request.texts?.[file] ?? (await unlessRefused(workspace.inputs.text(file))) ?? '';
}

/** A field of `publishConfig` takes the place of the one beside it. */
async function lineOfField(subject: Subject, file: string, key: string): Promise<number | undefined> {
  const text = await textOf(subject, file);
  const root = await unlessRefused(subject.workspace.parsings.of(file, 'strict JSON', text));
  return (fieldAt(root, 'publishConfig', key) ?? fieldAt(root, key))?.line;
}

/** The need of an entry point knows its field, such as `"main"`, and not yet its line. */
export async function withLineOfField(subject: Subject, need: Need): Promise<Need> {
  const { file, line } = need.at;
  if (line || basename(file) !== PACKAGE) return need;
  return { ...need, at: { file, line: await lineOfField(subject, file, need.by.replaceAll('"', '')) } };
}

/** A tool fails on package.json itself, or that file's `files` field is what the subject is at odds with. */
export async function tracedToManifest(subject: Subject, problem: Problem): Promise<Problem> {
  const { workspace, request, format } = subject;
  const { code, message } = problem;
  if (format.manifest?.file !== PACKAGE || (code !== 'tool-fails' && code !== 'unread-file')) return problem;
  const file = join(workingFolder(subject), PACKAGE);
  if (code === 'tool-fails' && 'fault' in (await readManifest(workspace, file, request.texts?.[file]))) {
    const spot = at({ file, line: await lineOfPackageFault(workspace.parsings, file, await textOf(subject, file)) });
    return { ...problem, isOfWholeFile: false, ...spot, home: { file: subject.file }, about: `${file} ${message}` };
  }
  const line = await lineOfField(subject, file, 'files');
  return line ? { ...problem, related: [{ file, line, message: 'The "files" field is here.' }] } : problem;
}
