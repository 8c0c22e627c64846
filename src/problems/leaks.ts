import { ruleForPath } from '../dialects/spelling';
import { capitalised, plural, quote } from '../text/display';
import { appendTo } from '../text/line-edits';
import { addTo } from '../text/lists';
import { relative } from '../text/paths';
import { isDependency, isTestData } from './names';
import type { Found, Inspection, Problem, Repair } from './problem';

const MOST_SECRETS = 50;

async function ignoring(inspection: Inspection, path: string): Promise<Repair | undefined> {
  const rule = ruleForPath(inspection.tryout, relative(inspection.root, path), false)?.line;
  const edits = rule ? [appendTo(inspection.text, rule)] : [];
  const works = rule && (await inspection.judgeAfter(edits)).verdict(path).ignored;
  return works ? { title: `Add ${quote(rule)}`, safe: false, edits } : undefined;
}

function untracking(found: readonly Found[]): Repair {
  return { title: `Untrack ${plural(found.length, 'file')}…`, safe: false, untrack: found.map(({ path }) => path) };
}

export async function trackedFiles(inspection: Inspection): Promise<Problem[]> {
  const byLine = new Map<number, Found[]>();
  for (const found of await inspection.trackedButIgnored()) {
    const line = found.verdict.by?.entry.ownLine;
    if (line) addTo(byLine, line, found);
  }
  return [...byLine].map(([line, found]) => {
    const first = quote(relative(inspection.root, found[0].path));
    const what =
      found.length === 1 ? first : `${plural(found.length, 'file')} that this line matches, such as ${first}`;
    return {
      line,
      code: 'tracked',
      severity: 'warning',
      message: `Git already tracks ${what}, and a rule has no effect on tracked files.`,
      repair: untracking(found),
    };
  });
}

export async function committedSecrets(inspection: Inspection): Promise<Problem[]> {
  const exposed = (await inspection.secrets()).filter(
    ({ verdict, path }) => !verdict.ignored && !isDependency(relative(inspection.root, path)),
  );
  const problems: Problem[] = [];
  for (const found of exposed.slice(0, MOST_SECRETS)) {
    const { path, tracked, verdict } = found;
    const shown = relative(inspection.root, path);
    const message = `${quote(shown)} looks like a secret, and git ${tracked ? 'tracks it' : 'would commit it'}.`;
    const repair = tracked ? untracking([found]) : await ignoring(inspection, path);
    // A line that brings back this very file shows that it is meant to be shared.
    const isMeant = isTestData(shown) || (verdict.by && !verdict.by.entry.text.includes('*'));
    problems.push({
      line: verdict.by?.entry.ownLine || 1,
      code: 'secret-committed',
      severity: isMeant ? 'info' : 'warning',
      message,
      repair,
      about: path,
    });
  }
  return problems;
}

export async function shippedFiles(inspection: Inspection): Promise<Problem[]> {
  const { format, root } = inspection;
  if (!format.ships) return [];
  const { files, samples, secrets } = await inspection.shippedDespiteGit();
  const problems: Problem[] = [];
  for (const path of secrets.slice(0, MOST_SECRETS)) {
    const message = `${quote(relative(root, path))} looks like a secret. Git ignores it, but ${format.tool} ${format.ships} it.`;
    problems.push({
      line: 1,
      code: 'secret-shipped',
      severity: 'warning',
      message,
      repair: await ignoring(inspection, path),
      about: `${format.id} ${path}`,
    });
  }
  if (files) {
    const examples = samples.map((path) => quote(relative(root, path))).join(', ');
    const message = `${capitalised(format.tool)} ${format.ships} ${plural(files, 'file')} that git ignores${files > samples.length ? ', such as' : ':'} ${examples}.`;
    problems.push({ line: 1, code: 'ignored-shipped', severity: 'info', message });
  }
  return problems;
}
