import type { Aim } from '../../checks/fix';
import { fallbackNameOf } from '../../core/formats/format';
import { quote } from '../../core/text/display';
import { appendTo, applyEdits } from '../../core/text/line-edits';
import { basename, dirname, join, relative } from '../../core/text/paths';
import type { Texts } from '../../workspace/sources/place';
import type { Subject } from '../../workspace/sources/subject';

/** One way to mend a finding. The gate decides whether it works, and what else it does. */
export interface Attempt {
  readonly title: string;
  readonly texts: Texts;
  readonly aim: Aim;
  /** The file that goes, as its rules move. */
  readonly removes?: string;
}

export interface Target {
  readonly path: string;
  readonly isFolder: boolean;
  /** For a pattern of Docker's, a file that it matches. */
  readonly sample?: string;
  /** For a folder, the files in it that it is wanted for. */
  readonly holds?: readonly string[];
}

export async function textOf({ request, workspace }: Subject, file: string): Promise<string | undefined> {
  return request.texts?.[file] ?? workspace.inputs.text(file);
}

export function nameFor({ request }: Subject, file: string): string {
  return relative(request.project ?? dirname(file), file);
}

/** A new rule file starts with what the tool reads while it is missing, so that nothing else changes. */
async function startingText(subject: Subject, file: string): Promise<string> {
  const { run, format } = subject;
  const fallback = fallbackNameOf(format);
  if (fallback && basename(file) !== fallback) return (await textOf(subject, join(dirname(file), fallback))) ?? '';
  return (file === run?.ruleFile && run.defaultRules?.map((line) => `${line}\n`).join('')) || '';
}

export async function appending(subject: Subject, file: string, lines: readonly string[], aim: Aim): Promise<Attempt> {
  const old = await textOf(subject, file);
  const text = old ?? (await startingText(subject, file));
  const [quoted, name] = [
    lines.slice(0, 3).map(quote).join(', ') + (lines.length > 3 ? ', …' : ''),
    nameFor(subject, file),
  ];
  const title = old === undefined ? `Create ${name} with ${quoted}` : `Add ${quoted} to ${name}`;
  return { title, aim, texts: { [file]: applyEdits(text, [appendTo(text, ...lines)]) } };
}
