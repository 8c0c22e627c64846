// The hover on a rule: its meaning, counts and matches, and what deleting the rule would change.
import * as vscode from 'vscode';
import { EFFECTS } from '../core/engine/counts';
import { markOf } from '../core/engine/labels';
import { markdownText, number, plural, quote } from '../core/text/display';
import { contains, dirname, relative } from '../core/text/paths';
import type { LineExplanation, RelatedRule, RulePlace, Successor } from '../queries/explain-line';
import { effectWithFiles, runningTotalInWords } from '../queries/report-words';
import type { Features } from './features';
import { entryAt, rangeOfEntry, toolLine } from './positions';
import type { Uris } from './uris';

const RELATION_WORDS: Readonly<Record<RelatedRule['relation'], string>> = {
  shadowed: 'Already ignored by',
  blocked: 'Blocked by',
  undone: 'Undone by',
};

/** The hovered rule. In a config file the rule is an entry, and `line` is the entry's number. */
interface Hovered {
  readonly file: string;
  readonly line: number;
  readonly noun: 'line' | 'entry';
  readonly uris: Uris;
}

function link(text: string, uri: vscode.Uri): string {
  return `[${markdownText(text)}](${uri.toString().replace(/[()]/g, (bracket) => `%${bracket.charCodeAt(0).toString(16)}`)})`;
}

/** A stray byte cannot be put in a URI, so such a name is shown without a link. */
function fileLink(uris: Uris, text: string, path: string, fragment = ''): string {
  try {
    return link(text, uris.uriOf(path).with({ fragment }));
  } catch {
    return markdownText(text);
  }
}

function ruleLink({ file, line, text }: RulePlace, { file: own, uris }: Hovered, root: string): string {
  if (file === undefined) return markdownText(`the built-in rule ${quote(text)}`);
  const shown = contains(root, file) || contains(dirname(file), root) ? relative(root, file) : uris.shown(file);
  return fileLink(uris, `line ${line}${file === own ? '' : ` of ${shown}`}: ${text.trim()}`, file, `L${line}`);
}

/** Lists each symbol of the label with its count in words, which a screen reader can read too. */
function countList(explanation: LineExplanation): string {
  const { effects, total, isShipping } = explanation;
  const items = EFFECTS.filter((effect) => effects[effect]).map((effect) => {
    const symbol = markOf(effect, 0, isShipping).replace(/ ?0$/, '');
    return `- \`${symbol}\` ${effectWithFiles(effect, effects[effect], explanation)}`;
  });
  return [...items, `- \`( )\` ${runningTotalInWords(total, isShipping)}`].join('\n');
}

function matches({ root, samples, covered, complete }: LineExplanation, { line, uris }: Hovered): string {
  if (!covered) return complete ? 'It matches no files.' : '';
  const names = samples.map((path) => fileLink(uris, relative(root, path), path)).join(', ');
  const more = covered > samples.length ? ` and ${number(covered - samples.length)} more` : '';
  return `Matches ${names}${more} · [Show Files](command:ignorelens.showFiles?${encodeURIComponent(JSON.stringify([line]))})`;
}

function relations({ related, effects, root, isShipping }: LineExplanation, hovered: Hovered): string[] {
  return related.map((each) => {
    const { relation, files } = each;
    const words = isShipping && relation === 'shadowed' ? 'Already left out by' : RELATION_WORDS[relation];
    const isSaidAbove = relation !== 'undone' && files === effects.already + effects.blocked;
    return `${words} ${ruleLink(each, hovered, root)}${isSaidAbove ? '' : ` (${plural(files, 'file')})`}`;
  });
}

function tracking({ tracked, covered }: LineExplanation): string {
  if (tracked === undefined || !covered) return '';
  if (!tracked) return `Git ${covered === 1 ? 'does not track this file' : 'tracks none of these files'}.`;
  const share = tracked === covered ? 'all' : number(tracked);
  const which = covered === 1 ? 'this file' : `${share} of these files`;
  return `Git tracks ${which}, and rules do not apply to tracked files.`;
}

/** What deleting the rule would change. Empty if every file would keep its verdict. */
function deletionEffectInWords({ ifDeleted: { ignored, kept }, isShipping }: LineExplanation): string {
  const parts = isShipping
    ? [ignored && `${plural(ignored, 'file')} would no longer ship`, kept && `${plural(kept, 'more file')} would ship`]
    : [
        kept && `${plural(kept, 'file')} would no longer be ignored`,
        ignored && `${plural(ignored, 'more file')} would be ignored`,
      ];
  return parts.filter(Boolean).join(', and ');
}

function deletion(explanation: LineExplanation, hovered: Hovered): string {
  const { successors, moreSuccessors, related, root, isShipping } = explanation;
  const changes = deletionEffectInWords(explanation);
  const outcome = `If this ${hovered.noun} were deleted, ${changes || `the same files would ${isShipping ? 'ship' : 'be ignored'}`}`;
  const isNamedAbove = (successor: Successor): boolean =>
    related.some((each) => (['file', 'line', 'text', 'files'] as const).every((key) => each[key] === successor[key]));
  if (!successors.length || (changes && !moreSuccessors && successors.every(isNamedAbove))) return `${outcome}.`;

  if (successors.length === 1) {
    const [only] = successors;
    const takesOver = `${ruleLink(only, hovered, root)} would take over.${only.isPersonal ? ' Your teammates do not have that rule.' : ''}`;
    return changes
      ? `${outcome}. For ${plural(only.files, 'other file')}, ${takesOver}`
      : `${outcome}, because ${takesOver}`;
  }
  const itemOf = (each: Successor): string =>
    `- ${ruleLink(each, hovered, root)} (${plural(each.files, 'file')}${each.isPersonal ? '; your teammates do not have this rule' : ''})`;
  return [
    `${outcome}${changes ? '. For other files,' : ', because'} these rules would take over:`,
    ...successors.map(itemOf),
    ...(moreSuccessors ? [`- ${plural(moreSuccessors, 'more rule')}`] : []),
  ].join('\n');
}

function markdownOf(explanation: LineExplanation, hovered: Hovered): vscode.MarkdownString {
  const { meaning, fault, complete, covered, isDeletionKnown } = explanation;
  // The tool skips an invalid pattern, so "It matches no files" would mislead.
  const isTried = !fault || covered > 0;
  const paragraphs = [
    `**${markdownText(fault ? `⚠ ${fault}` : meaning)}**`,
    countList(explanation),
    isTried && matches(explanation, hovered),
    ...relations(explanation, hovered),
    tracking(explanation),
    isDeletionKnown && !fault && deletion(explanation, hovered),
    !complete && '⚠ The scan is incomplete, so the counts may be too low.',
  ];
  const markdown = new vscode.MarkdownString(paragraphs.filter(Boolean).join('\n\n'));
  markdown.isTrusted = { enabledCommands: ['ignorelens.showFiles'] };
  return markdown;
}

export function hoverProvider({ documents, counts, engine, uris }: Features): vscode.HoverProvider {
  return {
    async provideHover(document, position) {
      const [request, state] = [documents.requestOf(document), counts.of(document)];
      const isConfig = documents.isConfig(document);
      const entry =
        isConfig && state?.report && state.version === document.version
          ? entryAt(document, state.report, position)
          : undefined;
      if (!request || (isConfig && !entry)) return undefined;
      const line = entry?.line ?? toolLine(state?.report, position.line);
      const explanation = await engine.service.explain(request, line).catch(() => undefined);
      const range = entry?.place && rangeOfEntry(entry.place);
      const shown = range?.contains(position) ? range : document.lineAt(position).range;
      const hovered: Hovered = { file: request.file, line, noun: entry ? 'entry' : 'line', uris };
      return explanation && new vscode.Hover(markdownOf(explanation, hovered), shown);
    },
  };
}
