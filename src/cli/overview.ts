// The `overview` command: lists each run of a tool in the project, and what the run keeps.
import { filesAndSize, number, visible } from '../core/text/display';
import { gapsInRuns, runsIn, type RunTotals, totalsOf } from '../queries/overview';
import { locationInWords, type Run, titleOf } from '../runs/run';
import { formatWithId } from '../tools/registry';
import type { Session } from './session';
import { inColumns, paint } from './terminal';

type RunWithTotals = readonly [Run, RunTotals];

function asJson(session: Session, rows: readonly RunWithTotals[]): string {
  const objects = rows.map(([run, { sources, files, kept, bytes, approximate, gaps }]) => ({
    format: run.format,
    folder: session.shown(run.folder),
    evidence: locationInWords(session.cwd, run.evidence),
    guessed: run.guessed,
    sources: sources.map((file) => session.shown(file)),
    files,
    kept,
    bytes,
    tool: run.tool,
    name: run.name ?? null,
    approximate,
    complete: !gaps.length,
  }));
  return JSON.stringify(objects, null, 2);
}

function inWords(session: Session, rows: readonly RunWithTotals[]): string[] {
  const cells = rows.map(([run, { sources, kept, bytes, approximate, obsolete }]) => {
    const first = sources.includes(run.ruleFile) ? run.ruleFile : sources.at(0);
    const others = sources.length > 1 ? ` and ${number(sources.length - 1)} more` : '';
    const marks = [
      approximate && 'approximate',
      obsolete && 'obsolete',
      run.isDoubtful && 'perhaps never published',
    ].filter(Boolean);
    return [
      titleOf(run),
      filesAndSize(kept, bytes) + (marks.length ? ` (${marks.join(', ')})` : ''),
      session.shown(run.folder) + (run.guessed ? ' (a guess)' : ''),
      first ? session.shown(first) + others : 'none',
      locationInWords(session.cwd, run.evidence),
    ].map(visible);
  });
  const [heading, ...lines] = inColumns([['Run', 'Keeps', 'Folder', 'Rules', 'Found in'], ...cells]);
  return rows.length ? [paint('dim', heading), ...lines] : ['No tool with an ignore file is used here.'];
}

export async function handleOverview(session: Session): Promise<number> {
  const { workspace, invocation, task } = session;
  const rows: RunWithTotals[] = [];
  for (const { run, scope } of await runsIn(workspace, session.scope)) {
    const withSizes = !!invocation.flags.json || !!formatWithId(run.format).ships;
    rows.push([run, await totalsOf(workspace, run, scope, withSizes, task)]);
  }
  session.print(invocation.flags.json ? [asJson(session, rows)] : inWords(session, rows));
  const unread = await gapsInRuns(workspace, session.scope);
  session.warn([...new Set([...rows.flatMap(([, { gaps }]) => gaps), ...unread])]);
  return 0;
}
