// A repository in memory, with nothing tracked.
import { relative } from '../doors/core';
import { checkedProject, runsOf, workspace } from './engine';
import { EMPTY_REPOSITORY, MemoryDisk, under } from './memory-disk';

export type Contents = Record<string, string | object>;

/** An object stands for its JSON. */
export function inMemory(files: Contents) {
  const texts = Object.entries(files).map(([name, each]) => [
    name,
    typeof each === 'string' ? each : JSON.stringify(each, null, 2),
  ]);
  const fs = new MemoryDisk(under('/p', EMPTY_REPOSITORY, Object.fromEntries(texts)));
  return workspace({ fs, git: undefined });
}

export const shown = (path: string) => relative('/p', path) || '.';

/** Each run but git's: `tool folder rule-file evidence`, and a `?` for a guess. */
export async function runRows(files: Contents) {
  return (await runsOf('/p', inMemory(files))).slice(1).map(({ tool, folder, ruleFile, evidence, guessed }) => {
    const spot = shown(evidence.file) + (evidence.line ? `:${evidence.line}` : '');
    return `${tool} ${shown(folder)} ${shown(ruleFile)} ${spot}${guessed ? ' ?' : ''}`;
  });
}

/** The findings with these codes: `file:line severity`, and then the paths that they are about. */
export async function findingRows(files: Contents, ...codes: string[]) {
  const problems = (await checkedProject('/p', inMemory(files))).filter(({ code }) => codes.includes(code));
  return problems.map(({ file, line, severity, remedy }) =>
    [`${shown(file)}:${line}`, severity, ...(remedy?.paths ?? []).map(shown)].join(' '),
  );
}
