// Finds the known cases in which a tool may differ from our reading of its rules, so that such counts are marked
// approximate.
import { type Group, groupFiles } from '../core/engine/grouping';
import { PathJudge } from '../core/engine/path-steps';
import { type Entry, rulebook } from '../core/engine/rule';
import { isLinkIn } from '../core/engine/tree';
import type { Format } from '../core/formats/format';
import { newFileIn } from '../core/lines/synthetic-paths';
import { withFixedRules } from '../core/syntax/deciders';
import { lazily } from '../core/text/calls';
import { quote } from '../core/text/display';
import { ancestors, basename, relative } from '../core/text/paths';
import { Categories } from '../paths/category';
import type { Subject } from '../workspace/sources/subject';
import { surveyOf } from './walks';

function lineInWords({ ownLine, line, file = '', columns, text }: Entry, { top }: Subject): string {
  if (columns) return quote(text);
  return ownLine ? `Line ${ownLine}` : `Line ${line} of ${relative(top, file)}`;
}

function doubtfulLine(subject: Subject, known: readonly Group[] | undefined): string[] {
  const { doubt } = subject.format.dialect;
  if (!doubt) return [];
  const written = subject.entries.filter(({ file, unread }) => file && !unread);
  const negations = written.some(({ rule }) => rule.negated);
  let groups = known;
  for (const entry of written) {
    const hitsFile = (tag: string): boolean =>
      (groups ??= groupFiles(surveyOf(subject)).groups).some(({ steps }) =>
        steps[steps.length - 1].hits.some((hit) => hit.entry === entry && hit.test.tag === tag),
      );
    // A packer puts a `!` before each entry of its list.
    const cause = doubt((entry.allowList ? '!' : '') + entry.text, {
      nested: entry.base !== subject.top,
      negations,
      hitsFile,
    });
    if (cause) return [`${lineInWords(entry, subject)} ${cause}`];
  }
  return [];
}

function nestedRepository({ format, entries, tree, folder }: Subject): string[] {
  const names = format.reads?.filter(({ stopsAtRepositories }) => stopsAtRepositories).flatMap((tier) => tier.names);
  if (!names?.length || !entries.some(({ file }) => names.some((name) => file?.endsWith(`/${name}`)))) return [];
  const inner = tree.layoutOf(folder).unusual.find((node) => node.isRepository && node !== folder);
  if (!inner) return [];
  return [`${names[0]} stops at a nested repository such as ${relative(tree.pathOf(folder), tree.pathOf(inner))}`];
}

function otherConfig({ handedOver, entries, decider, root, format }: Subject): string[] {
  const judge = handedOver.length ? new PathJudge(entries, decider) : undefined;
  const folder = handedOver.find((each) => !judge?.verdict(each, true).ignored);
  return folder ? [`${format.tool} may use the config in ${relative(root, folder)} for the files there`] : [];
}

/** Hatch takes a folder under the first name that it meets, and behind a link Cargo asks git nothing. */
function linkedFolder({ format, tree, folder, root, entries, decider }: Subject): string[] {
  const { linksLeft } = format.dialect.view;
  if (!linksLeft) return [];
  const judge = lazily(() => new PathJudge(entries, decider));
  const leftOut = new Set<string>();
  for (const link of tree.layoutOf(folder).nodes.filter((node) => isLinkIn(format.dialect.view, node))) {
    const path = tree.pathOf(link);
    const left = ancestors(path, root)
      .slice(0, -1)
      .findLast((each) => linksLeft.test(basename(each)));
    if (left && (leftOut.has(left) || judge().verdict(newFileIn(left)).ignored)) leftOut.add(left);
    else if (left || link.kind !== 'link')
      return [`${format.tool} may treat the link ${relative(root, path)} differently`];
  }
  return [];
}

/** Package managers make junctions, so among dependencies a link is taken for a junction and raises no doubt. */
function junction({ format, tree, folder, root }: Subject): string[] {
  const { links, entersJunctions } = format.dialect.view;
  if (links !== 'entry') return [];
  const categories = new Categories(tree, root);
  for (const node of tree.layoutOf(folder).unusual.filter((each) => each.isJunction && each !== folder)) {
    const name = relative(root, tree.pathOf(node));
    if (entersJunctions && !node.listed) return [`The junction ${name} was not entered`];
    if (categories.isDependency(node)) continue;
    return entersJunctions
      ? [`${name} is taken for a junction, which ${format.tool} enters, but may be a symbolic link`]
      : [`${format.tool} may enter the junction ${name}`];
  }
  return [];
}

function otherReleases(subject: Subject, known: readonly Group[] | undefined): string[] {
  const { dissent } = subject.format.dialect;
  if (!dissent) return [];
  const [book, own, other] = [rulebook(subject.entries), subject.decider, withFixedRules(dissent.decider)];
  const groups = known ?? groupFiles(surveyOf(subject)).groups;
  return groups.some(({ steps }) => own.decide(steps, book).ignored !== other.decide(steps, book).ignored)
    ? [dissent.cause]
    : [];
}

/** A sentence for each doubt. Passing `groups` spares a second walk. */
export function doubtsOf(subject: Subject, groups?: readonly Group[]): string[] {
  return [
    ...doubtfulLine(subject, groups),
    ...nestedRepository(subject),
    ...otherConfig(subject),
    ...linkedFolder(subject),
    ...junction(subject),
    ...otherReleases(subject, groups),
    ...subject.unmodelled,
  ].map((cause) => `${cause}, so the counts are approximate.`);
}

/** Whether a result is approximate: because the whole format is, or because of these doubts about one project. */
export function isApproximate({ confidence }: Format, doubts: readonly string[]): boolean {
  return confidence === 'approximate' || doubts.length > 0;
}
