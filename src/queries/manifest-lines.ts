// Finds the line of a manifest or a build file that a problem is about. Each is parsed for that only once there is a problem.
import { LIMITS } from '../engine/limits';
import type { Problem } from '../problems/problem';
import { at } from '../problems/runs/facts';
import type { Need } from '../runs/run';
import { fieldAt } from '../text/fields/field';
import { fieldsOf, type Syntax } from '../text/fields/syntaxes';
import { yamlFields } from '../text/fields/yaml';
import { lineFinder } from '../text/line-edits';
import { basename, join } from '../text/paths';
import { readManifest } from '../workspace/sources/manifest-files';
import { workingFolder } from '../workspace/sources/place';
import type { Subject } from '../workspace/sources/subject';

const PACKAGE = 'package.json';
const SYNTAXES: readonly (readonly [name: RegExp, syntax: Syntax | 'YAML'])[] = [
  [/^package\.json$/, 'strict JSON'],
  [/\.json$/, 'JSON'],
  [/\.ya?ml$/, 'YAML'],
  [/\.toml$/, 'TOML'],
  [/\.[cm]?[jt]s$/, 'JavaScript'],
];

/** How each of the parsers says where it has stopped. */
interface ParseError {
  readonly lineNumber?: number;
  readonly loc?: { readonly line: number };
  readonly pos?: number | readonly [start: number, end: number];
}

/** Nothing for a text that is sound, or whose fault lies in no one line. */
export async function lineOfFault(file: string, text: string): Promise<number | undefined> {
  const syntax = SYNTAXES.find(([name]) => name.test(basename(file)))?.[1];
  if (!syntax || text.includes('\0')) return undefined;
  try {
    await (syntax === 'YAML' ? yamlFields(text) : fieldsOf(syntax, text));
    return undefined;
  } catch (error) {
    const { loc, pos, lineNumber = loc?.line } = error as ParseError;
    const lineAt = lineFinder(text);
    const line = lineNumber ?? (typeof pos === 'object' ? lineAt(pos[0]) : undefined);
    // A text that ends too soon is at fault on its last line, and not on the empty one after that.
    return line && Math.min(line, lineAt(text.trimEnd().length));
  }
}

async function textOf({ workspace, request }: Subject, file: string): Promise<string> {
  return request.texts?.[file] ?? (await workspace.inputs.text(file, LIMITS.manifestBytes).catch(() => '')) ?? '';
}

/** A field of `publishConfig` takes the place of the one beside it. */
async function lineOfField(subject: Subject, file: string, key: string): Promise<number | undefined> {
  const text = await textOf(subject, file);
  const root = await subject.workspace.memo(`fields ${file}`, text, () =>
    fieldsOf('JSON', text).catch(() => undefined),
  );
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
  if (code === 'tool-fails' && 'fault' in (await readManifest(workspace.inputs, file, request.texts?.[file]))) {
    const spot = at({ file, line: await lineOfFault(file, await textOf(subject, file)) });
    return { ...problem, isOfWholeFile: false, ...spot, home: { file: subject.file }, about: `${file} ${message}` };
  }
  const line = await lineOfField(subject, file, 'files');
  return line ? { ...problem, related: [{ file, line, message: 'The "files" field is here.' }] } : problem;
}
