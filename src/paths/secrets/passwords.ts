// Finds the passwords and tokens in a text of any syntax. A comment is text like any other, as a password outlives its use.
import { basename, dirname } from '../../core/text/paths';
import { isProgramSource } from '../file-types';
import { isSecretName } from './names';
import { isLikeSample, type Strength, strengthOf, withoutEscapes } from './values';
import { PART_OF_SECRETS_NAME, roleOf, type VariableRole } from './variables';

const NAME_CHARACTER = /[\w.-]/;
const LONGEST_NAME = 80;
const ROWS_READ = 20;
/** How many characters before and after a name are looked at. */
const [BEFORE, AFTER] = [60, 300];

const AT_START_OF_LINE = /(?:^|\n)[ \t#]*$/;
const IN_COMMENT = /(?:^|\n)[ \t]*[#;](?!define)[^\n]*$/;
const QUOTED = String.raw`(?:\\?"(?<double>[^"\n]*?)\\?"|'(?<single>[^'\n]*)'|\x60(?<back>[^\x60\n]*)\x60)`;
const QUOTED_OR_BARE = String.raw`(?:${QUOTED}|(?<bare>[^\s"'\x60][^\n]*))`;

/** A way to give a name its value: what must stand before the name, if anything, and what follows it. */
type AssignmentForm = readonly [before: RegExp | undefined, after: RegExp];

const after = (source: string): RegExp => new RegExp(`^${source}`, 'i');
// prettier-ignore
const ASSIGNMENT_FORMS: readonly AssignmentForm[] = [
  // `name: A` and `value: b` in Kubernetes, `key="A" value="b"` in .NET
  [/\b(?:name|key)"?\s*[:=]\s*["']?$/i, after(String.raw`["']?,?\s+(?:"?type"?: *"?\w+"?,?\s+)?"?value"?\s*[:=] *${QUOTED_OR_BARE}`)],
  [/\b(?:name|key)":"$/i, after(String.raw`","value":${QUOTED}`)],
  // An element of XML, an Android string, and an entry of a property list
  [/<$|\b(?:name|key)="$/, after(String.raw`"?(?: [^<>]*)?>\s*(?:<!\[CDATA\[)?(?<double>[^<\n]*?)(?:\]\]>)?\s*<\/`)],
  [/<key>$/, after(String.raw`<\/key>\s*<string>(?<double>[^<\n]*)<`)],
  [/\b(?:define|put|set|setProperty)\(\s*["']$/, after(String.raw`["']\s*,\s*${QUOTED}`)],
  // YAML, with the value on the next line
  [undefined, after(String.raw`: *[|>][-+]?\n\s+(?<double>\S+)(?:\n|$)`)],
  [undefined, after(String.raw`: *\n +(?<word>[^\s:"'-][^\s:]*)(?:\n|$)`)],
  [undefined, after(String.raw`(?:\\?["'])?\]?(?:: *(?:str|string))?[ \t]*(?:=>|:=|[=:](?![=:]))[ \t]*${QUOTED_OR_BARE}?`)],
  // Only a space: redis.conf, .netrc, an option of a command, `ENV` and SQL
  [/(?:^|\n)[ \t#]*$|\b(?:login \S+|ENV|setx|setenv|set -\w+|define) +$/, after(String.raw`[ \t]+(?:${QUOTED}|(?<word>[^\s;]+))(?=[ \t;]*(?:\n|$))`)],
  [/ --$/, after(String.raw` +(?:${QUOTED}|(?<word>[^\s-]\S*))`)],
  [/\b(?:WITH|ENCRYPTED|LOGIN) +$/i, after(String.raw` +${QUOTED}`)],
];

/** Passwords that no name comes before. */
const UNNAMED: readonly RegExp[] = [
  /:\/\/[^\s:/@"']{0,100}:([^\s/"']{1,200})@[\w[]/g,
  // A token in place of a user's name. Sentry's key, which is public, comes before a project's number.
  /:\/\/([\w-]{20,200})@(?![\w.:-]+\/\d+\b)/g,
  /\w:([^\s:/"'@]{1,200})@tcp\(/g,
  /[?&](?:sig|key)=([\w%+/-]{20,200})/g,
  /IDENTIFIED (?:WITH \w+ )?BY '([^'\n]{1,200})'/g,
  // Composer and Bundler name a token after its host.
  /"(?:git(?:hub|lab)-(?:oauth|token)|bearer)"\s*:\s*\{\s*"[\w.-]{1,100}"\s*:\s*"([^"\n]{1,200})"/g,
  /^BUNDLE_\w{1,100}__(?:COM|ORG|NET|IO|DEV): "?(?:[^:"\n]{1,100}:)?([^"\n]{1,200})/gm,
  // Docker's logins in Base64, and a hash of a password as htpasswd writes it.
  /\b(eyJhdXRocyI6[A-Za-z\d+/]{20,200})/g,
  /^[\w.@-]{1,40}:(\$(?:apr1|2[abxy]|[156y])\$[^\s:]{20,200}|\{SHA\}\S{20,200})/gm,
];
/** The files whose lines name nothing, each with an expression that finds the password in a line. */
const LAYOUTS: readonly (readonly [file: RegExp, password: RegExp])[] = [
  [/netrc$|authinfo$|fetchmailrc$/i, /\bpassword\s+"?([^\s"]+)/g],
  [/pgpass/i, /^(?:[^:\n]*:){4}(.+)$/gm],
  [/cookie/i, /\t(?:TRUE|FALSE)\t\d+\t\S+\t(\S{16,400})$/gm],
  [/htpasswd$/i, /^[^:\n]+:(.+)$/gm],
];
/** A file that holds a single value. The file's name, or its folder's, says what the value is. */
const LONE_VALUE = /^\s*(?:#.*\n\s*){0,5}([^\s=:"'<{[]{1,2000}=*)\s*$/;

/** A command may follow `A=b`. Plain words are left together, as they may be a phrase. */
function firstWordOf(value: string): string {
  const [first] = value.split(' ', 1);
  return /^[a-z]*$/.test(first) ? value : first;
}

/** Where a value has no quotes, it ends with its line, with a comment, or with its part of an address or a command. */
function endOfBare(bare: string, before: string, hasSpaces: boolean): string {
  const isInside = /[?&;"'(,]\s*$|\w $/.test(before) && !/(?:^|\n)\W*(?:export|set|ENV|ARG|SET)? *$/.test(before);
  const end = isInside ? /[\s&;"'<,)\\]/ : /\s+(?:#|\/\/)|;\s*[\w ]+=|[,;]?\s*$/;
  const value = bare.slice(0, end.exec(bare)?.index);
  return hasSpaces || /^(?:bearer|basic|token) /i.test(value) ? value : firstWordOf(value);
}

interface AssignedValue {
  readonly text: string;
  readonly isQuoted: boolean;
  /** Only a space separates the value from its name, as it would in a sentence. */
  readonly isLoose: boolean;
}

function valueAt(text: string, start: number, end: number): AssignedValue | undefined {
  const [before, rest] = [text.slice(Math.max(start - BEFORE, 0), start), text.slice(end, end + AFTER)];
  for (const [lead, syntax] of ASSIGNMENT_FORMS) {
    const match = syntax.exec(rest);
    if (!match || (lead && !lead.test(before))) continue;
    const { double, single, back, bare, word } = match.groups ?? {};
    const quoted = double ?? single ?? back;
    const isAuthorization = /^(?:bearer|basic) \S+/i.exec(bare ?? '')?.[0].replace(/["'].*/, '');
    // Within a line, a colon without a space is part of an address or of a longer name.
    if (bare && /^:\S/.test(rest) && !isAuthorization && !AT_START_OF_LINE.test(before)) return undefined;
    const unquoted = word ?? isAuthorization ?? endOfBare(bare ?? '', before, !/^=\S/.test(rest));
    return {
      text: withoutEscapes((quoted ?? unquoted).trim()),
      isQuoted: quoted !== undefined,
      isLoose: word !== undefined,
    };
  }
  return undefined;
}

/** Each name that may be a secret's, with its place. The dashes of an option are no part of it. */
function* namesIn(text: string): Generator<readonly [start: number, end: number]> {
  const search = new RegExp(PART_OF_SECRETS_NAME);
  for (let found = search.exec(text); found; found = search.exec(text)) {
    let [start, end] = [found.index, search.lastIndex];
    while (end < text.length && NAME_CHARACTER.test(text[end])) end++;
    while (start > 0 && NAME_CHARACTER.test(text[start - 1])) start--;
    search.lastIndex = end;
    while (text[start] === '-') start++;
    if (end - start <= LONGEST_NAME) yield [start, end];
  }
}

function* inAssignments(fileName: string, text: string): Generator<Strength> {
  const [isCode, isSecretsFile] = [isProgramSource(fileName), isSecretName(fileName)];
  // A log repeats its names, and often their values too.
  const [roles, seen] = [new Map<string, VariableRole | undefined>(), new Set<string>()];
  for (const [start, end] of namesIn(text)) {
    const name = text.slice(start, end);
    if (!roles.has(name)) roles.set(name, roleOf(name, isSecretsFile));
    const role = roles.get(name);
    const value = role && role !== 'public' && valueAt(text, start, end);
    // In code, a value without quotes is an expression.
    if (!value || (isCode && !value.isQuoted) || (value.isLoose && !/\d/.test(value.text))) continue;
    const maySpace = value.isQuoted && /^[A-Z\d_]+$/.test(name) && text[end] === '=';
    const isInComment = IN_COMMENT.test(text.slice(Math.max(start - BEFORE, 0), start));
    if (seen.size === seen.add(`${role} ${maySpace} ${isInComment} ${value.text}`).size) continue;
    const strength = strengthOf(value.text, role, maySpace);
    yield strength === 'real' && isInComment && isLikeSample(value.text) ? 'weak' : strength;
  }
}

/** A table's first line names its columns. */
function* inColumns(text: string): Generator<Strength> {
  const [names, ...rows] = text.split('\n', ROWS_READ).map((line) => line.replaceAll('"', '').split(/[,;\t]/));
  for (const [column, name] of names.entries())
    if (name.length <= LONGEST_NAME && roleOf(name, false) === 'password')
      for (const row of rows) yield strengthOf(row[column]?.slice(0, AFTER) ?? '', 'password');
}

function* inLoneValue(path: string, text: string): Generator<Strength> {
  const value = LONE_VALUE.exec(text)?.[1];
  const role = value && (roleOf(basename(path).replace(/\.txt$/, ''), true) ?? roleOf(basename(dirname(path)), false));
  if (value && role && role !== 'public') yield strengthOf(value, role);
}

/** The strength of each value that stands where a password or a token would. */
export function* passwordsIn(path: string, text: string): Generator<Strength> {
  const fileName = basename(path);
  // A variable for the browser may hold a whole object, whose keys are as public as it is.
  const withoutPublic = text.replace(/^(\w+)=["']?\{.*$/gm, (line, name: string) =>
    roleOf(name, true) === 'public' ? '' : line,
  );
  yield* inAssignments(fileName, withoutPublic);
  const layouts = LAYOUTS.filter(([file]) => file.test(fileName)).map(([, password]) => password);
  for (const pattern of [...UNNAMED, ...layouts])
    for (const [, password] of text.matchAll(pattern)) yield strengthOf(password.slice(0, AFTER), 'password');
  if (/\.[ct]sv$/i.test(fileName)) yield* inColumns(text);
  yield* inLoneValue(path, text);
}
