// The `suggest` command: prints the rules that an ignore file lacks, and adds them with `--write`.
import { Refusal } from '../core/engine/limits';
import { plural, visible } from '../core/text/display';
import { carryOut } from '../fixes/carry-out';
import { harmInWords } from '../fixes/gate/result';
import { planSuggested, suggest } from '../fixes/suggest/suggest';
import { amountInWords, type Suggestions } from '../fixes/suggest/suggestions';
import type { Request } from '../workspace/sources/place';
import type { Session } from './session';
import { inColumns, paint } from './terminal';

function asJson(
  session: Session,
  { file, format, before, rules, notes, doubt }: Suggestions,
  written: boolean,
): string {
  const objects = rules.map(({ line, exceptions, group, why, files, bytes, isSizeWhole }) => ({
    rule: line,
    exceptions,
    group,
    reason: why,
    files,
    bytes,
    bytesComplete: isSizeWhole,
  }));
  const exists = before !== undefined;
  return JSON.stringify(
    { file: session.shown(file), format, exists, rules: objects, notes: [doubt ?? [], notes].flat(), written },
    null,
    2,
  );
}

function inWords(session: Session, { file, rules }: Suggestions): string[] {
  if (!rules.length) return [`There are no rules to suggest for ${visible(session.shown(file))}.`];
  const rows = inColumns(rules.map((rule) => [rule.line, amountInWords(rule), rule.why].map(visible)));
  return rules.flatMap(({ group, exceptions }, index) => {
    const heading = [...(index ? [''] : []), paint('dim', `# ${group}`)];
    return [...(group === rules[index - 1]?.group ? [] : heading), rows[index], ...exceptions.map(visible)];
  });
}

/** The command line cannot ask for confirmation, so any objection of the gate stops the write. */
async function write({ workspace, task, cwd }: Session, request: Request, found: Suggestions): Promise<void> {
  if (found.doubt) throw new Refusal(`${found.doubt} Nothing was written.`);
  const { changes, gateResults, notes } = await planSuggested(workspace, request, found, found.rules, task);
  const [objection] = [
    ...notes,
    ...gateResults.flatMap(({ harms, doubt }) => [...harms.map((harm) => harmInWords(harm, cwd)), doubt ?? []].flat()),
  ];
  if (objection) throw new Refusal(`${objection} Nothing was written.`);
  await carryOut(workspace, changes);
}

export async function handleSuggest(session: Session): Promise<number> {
  const { paths, flags } = session.invocation;
  const request = await session.request(paths[0], true);
  const found = await suggest(session.workspace, request, session.task);
  const { rules, before, notes, doubt } = found;
  const writes = !!flags.write && rules.length > 0;
  if (!flags.json) session.print(inWords(session, found));
  if (!flags.json) session.warn(doubt && !writes ? [doubt, ...notes] : notes);
  if (writes) await write(session, request, found);

  const [name, count] = [visible(session.shown(found.file)), plural(rules.length, 'rule')];
  const isNew = before === undefined;
  if (flags.json) session.print([asJson(session, found, writes)]);
  else if (writes) session.print(['', isNew ? `Created ${name} with ${count}.` : `Added ${count} to ${name}.`]);
  else if (rules.length)
    session.print(['', `Nothing was written. Run again with --write to ${isNew ? 'create' : 'add to'} ${name}.`]);
  return 0;
}
