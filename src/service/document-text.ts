// An editor decodes UTF-16, hides a BOM, evens out line ends and breaks lines at a lone CR. The tools do none of that.
import { BOM, hasStrayBytes, savedAsUtf16, utf16Mark } from '../core/text/bytes';
import { basename } from '../core/text/paths';
import { withRun } from '../queries/runs-of';
import { formatOfConfig, formatOfName } from '../tools/registry';
import type { Inputs } from '../workspace/disk/inputs';
import type { Request } from '../workspace/sources/place';
import type { Workspace } from '../workspace/workspace';
import type { DocumentRequest } from './protocol';

/** Whether an editor would save the same bytes that it loaded. */
export function survivesEditor(text: string): boolean {
  return !hasStrayBytes(text) && !/\0|\r(?!\n)/.test(text) && !(text.includes('\r\n') && /(?<!\r)\n/.test(text));
}

async function textAsOnDisk(inputs: Inputs, { file, text, dirty }: DocumentRequest): Promise<string> {
  if (!dirty) await inputs.reread(file);
  const saved = (await inputs.text(file)) ?? '';
  if (!dirty && !survivesEditor(saved)) return saved;
  const order = utf16Mark(saved);
  return order ? savedAsUtf16(text, order) : (saved.startsWith(BOM) ? BOM : '') + text;
}

/** A format that the name alone has given leaves the choice to the run: Podman may read a .dockerignore. */
export function withOpenFormat(document: DocumentRequest): DocumentRequest {
  const { file, format } = document;
  const isByName = (formatOfName(basename(file)) ?? formatOfConfig(file))?.id === format;
  return isByName ? { ...document, format: undefined } : document;
}

/** The request with its run, and the text that the tool reads now, or will read once the document is saved. */
export async function asOnDisk(workspace: Workspace, document: DocumentRequest): Promise<Request & { text: string }> {
  const text = await textAsOnDisk(workspace.inputs, document);
  return withRun(workspace, { ...withOpenFormat(document), text }, ({ id }) => id === document.chosenRun);
}

export function extraBreaksIn(text: string): number[] {
  if (utf16Mark(text) || !/\r(?!\n)/.test(text)) return [];
  return `${text}\0`.split('\n').flatMap((line, index) => Array.from(line.matchAll(/\r(?!$)/g), () => index + 1));
}
