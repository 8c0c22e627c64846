// Parses .ignorelens.json. It is a stored format: what any release has accepted must stay valid.
import type { Node, ParseError } from 'jsonc-parser';
import { configFault } from '../checks/settings';
import { LEVELS, type Severities } from '../checks/shared/codes';
import type { Problem } from '../checks/shared/problem';
import { quote } from '../core/text/display';
import { lineFinder, withoutBom } from '../core/text/line-edits';
import { contains, dirname, resolve } from '../core/text/paths';
import { didYouMean } from '../core/text/suggest';
import type { DeclaredRun } from '../runs/run';
import { ALL_FORMATS, formatCalled } from '../tools/registry';
import { emptyProjectFile, PARSE_OPTIONS, PROJECT_FILE, type ProjectFile } from './project-file';
import { CODES } from './registry';

const KEYS = ['problems', 'associations', 'exclude', 'accept', 'runs', '$schema'];
const NARROWING_KEYS = ['exact', 'text', 'occurrence', 'message'] as const;
const FORMAT_IDS = ALL_FORMATS.map(({ id }) => id);

/** Takes values from the parsed text, and notes each that is not what it should be. */
class Values {
  readonly faults: Problem<'bad-config'>[] = [];

  constructor(
    readonly file: string,
    readonly lineOf: (node: Node) => number,
  ) {}

  fault(node: Node, message: string): undefined {
    this.faults.push(configFault(this.file, this.lineOf(node), message));
  }

  pairs(node: Node | undefined, what: string): (readonly [key: Node, value: Node])[] {
    if (node && node.type !== 'object') this.fault(node, `${what} must be an object, in { }.`);
    return node?.type === 'object' ? (node.children ?? []).map(({ children = [] }) => [children[0], children[1]]) : [];
  }

  items(node: Node | undefined, what: string): Node[] {
    if (node && node.type !== 'array') this.fault(node, `${what} must be a list, in [ ].`);
    return node?.type === 'array' ? (node.children ?? []) : [];
  }

  fields(node: Node, what: string, known: readonly string[], needed: readonly string[] = []): Map<string, Node> {
    const fields = new Map<string, Node>();
    for (const [key, value] of this.pairs(node, what)) {
      const name = this.oneOf(key, 'key', known);
      if (name && fields.has(name)) this.fault(key, `${quote(name)} stands twice, and only the later one counts.`);
      if (name) fields.set(name, value);
    }
    const missing = node.type === 'object' ? needed.find((name) => !fields.has(name)) : undefined;
    if (missing) this.fault(node, `${what} needs a ${quote(missing)}.`);
    return fields;
  }

  text(node: Node | undefined): string | undefined {
    if (!node) return undefined;
    const isText = node.type === 'string' && node.value !== '';
    return isText ? String(node.value) : this.fault(node, 'This must be a text in quotes, and not an empty one.');
  }

  flag(node: Node | undefined): boolean | undefined {
    return node && (node.type === 'boolean' ? node.value === true : this.fault(node, 'This must be true or false.'));
  }

  count(node: Node | undefined): number | undefined {
    const isCount = Number.isInteger(node?.value) && node?.value >= 1;
    return node && (isCount ? Number(node.value) : this.fault(node, 'This must be a whole number from 1 on.'));
  }

  oneOf<T extends string>(node: Node | undefined, what: string, known: readonly T[]): T | undefined {
    const text = this.text(node);
    if (!node || text === undefined) return undefined;
    const hint = didYouMean(text, known) || (known.length < 10 ? ` Use one of ${known.join(', ')}.` : '');
    return known.find((each) => each === text) ?? this.fault(node, `There is no ${what} ${quote(text)}.${hint}`);
  }

  /** A format is named by its id, or by its file's name. */
  format(node: Node | undefined): string | undefined {
    return formatCalled(String(node?.value))?.id ?? this.oneOf(node, 'format', FORMAT_IDS);
  }

  path(node: Node | undefined): string | undefined {
    const [text, folder] = [this.text(node), dirname(this.file)];
    if (!node || text === undefined) return undefined;
    const path = resolve(folder, text.replaceAll('\\', '/'));
    return contains(folder, path) ? path : this.fault(node, `${quote(text)} lies outside the project.`);
  }
}

function severitiesIn(values: Values, node: Node | undefined): Severities {
  const pairs = values.pairs(node, '"problems"').map(([key, value]) => {
    return [values.oneOf(key, 'problem code', CODES), values.oneOf(value, 'severity', LEVELS)] as const;
  });
  return Object.fromEntries(pairs.filter(([code, level]) => code && level));
}

function associationsIn(values: Values, node: Node | undefined): ProjectFile['associations'] {
  return values.pairs(node, '"associations"').flatMap(([key, value]) => {
    const [glob, format] = [values.text(key), values.format(value)];
    return glob && format ? [{ glob, format }] : [];
  });
}

function acceptedIn(values: Values, node: Node | undefined): ProjectFile['accept'] {
  return values.items(node, '"accept"').flatMap((item) => {
    const fields = values.fields(
      item,
      'An entry of "accept"',
      ['code', 'path', 'reason', ...NARROWING_KEYS],
      ['code', 'path'],
    );
    const [code, path] = [values.oneOf(fields.get('code'), 'problem code', CODES), values.text(fields.get('path'))];
    const narrowing = {
      exact: values.flag(fields.get('exact')),
      text: values.text(fields.get('text')),
      occurrence: values.count(fields.get('occurrence')),
      message: values.text(fields.get('message')),
    };
    // Without its faulty field, the entry would accept more than it is meant to.
    const isSound = NARROWING_KEYS.every((key) => !fields.has(key) || narrowing[key] !== undefined);
    return code && path && isSound ? [{ code, path, ...narrowing, line: values.lineOf(item) }] : [];
  });
}

function runsIn(values: Values, node: Node | undefined): DeclaredRun[] {
  return values.items(node, '"runs"').flatMap((item) => {
    const fields = values.fields(item, 'An entry of "runs"', ['format', 'folder', 'file'], ['format', 'folder']);
    const format = values.format(fields.get('format'));
    const [folder, file] = [values.path(fields.get('folder')), values.path(fields.get('file'))];
    if (!format || !folder || (fields.has('file') && !file)) return [];
    return [{ format, folder, file, evidence: { file: values.file, line: values.lineOf(item) } }];
  });
}

export async function readProjectFile(file: string, written: string): Promise<ProjectFile> {
  const { parseTree, printParseErrorCode } = await import('jsonc-parser');
  const [text, errors] = [withoutBom(written), [] as ParseError[]];
  const tree = parseTree(text, errors, PARSE_OPTIONS);
  const lineAt = lineFinder(text);
  if (errors.length) {
    const cause = printParseErrorCode(errors[0].error).replace(/\B(?=[A-Z])/g, ' ');
    const message = `This is not valid JSON (${cause.toLowerCase()}), so nothing in ${PROJECT_FILE} applies.`;
    const line = lineAt(Math.min(errors[0].offset, text.trimEnd().length - 1));
    return emptyProjectFile(file, configFault(file, line, message, 'error'));
  }
  if (!tree) return emptyProjectFile(file);
  const values = new Values(file, ({ offset }) => lineAt(offset));
  const fields = values.fields(tree, PROJECT_FILE, KEYS);
  return {
    file,
    problems: severitiesIn(values, fields.get('problems')),
    associations: associationsIn(values, fields.get('associations')),
    exclude: values.items(fields.get('exclude'), '"exclude"').flatMap((item) => values.text(item) ?? []),
    accept: acceptedIn(values, fields.get('accept')),
    runs: runsIn(values, fields.get('runs')),
    faults: values.faults.sort((a, b) => a.line - b.line),
  };
}
