// What the start of a suspected secret holds. Only the kind leaves this file, and never any of the content.
import { holdsIssuedToken, type Strength, strengthOf } from './values';

export const CONTENT_BYTES = 65_536;

/**
 * - `issued token`: one that a service has marked as its own
 * - `throwaway key`: a private key whose certificate is for development or tests, or has run out
 * - `signing key`: nothing looks real but the key with which an application signs its own sessions
 * - `weak password`: a short one
 * - `unclear`: nothing was found, but the file is longer than what was read, or is no text
 */
export type Content =
  | 'issued token'
  | 'private key'
  | 'throwaway key'
  | 'password'
  | 'signing key'
  | 'state'
  | 'unreadable'
  | 'weak password'
  | 'unclear'
  | 'nothing';

export function isPassword(content: Content): boolean {
  return content === 'password' || content === 'signing key';
}

/** No team shares these on purpose, whatever the file is called and however long it has been there. */
export function isUsableByAnyone(content: Content): boolean {
  return content === 'issued token' || content === 'state';
}

export function isTelling(content: Content): boolean {
  return content === 'issued token' || isPassword(content);
}

/** A template has a variable where the key's first line would be. */
const KEY_IN_TEXT =
  /-----BEGIN [A-Z\d ]*PRIVATE KEY(?: BLOCK)?-----(?:\s|\\[rn])*(?:[A-Za-z\d+/]{20}|[A-Z][\w-]+: )|^PuTTY-User-Key-File-\d|^AGE-SECRET-KEY-1|LS0tLS1CRUdJTiB(?:SU0EgUFJJVkFUR|FQyBQUklWQVRF|QUklWQVRF)|<RSAKeyValue>.{0,2000}<D>/m;
/** As hexadecimal digits. */
const JAVA_STORE = /^(?:feedfeed|cececece)0000000[12].{8}0000000[13]/;
const KEEPASS = /^03d9a29a/;
const KEY_IN_DER = /^30(?:82....|81..|..)(?:02010[01](?:30|02|04)|30..06092a864886f70d01050d)/;
const KEY_IN_PKCS12 = /2a864886f70d010c0a010[12]/;
const LONGEST_CHAIN = 10;
const NOT_TEXT = /[^\t-\r\x20-\xff]/;

const SECRET_NAME =
  /(?:pass(?:word|wd|phrase)?|pwd|secret|token|(?:^|[^a-z]|api|access|secret|private)key(?:.?base)?|credentials?|auth|salt)\d*$/i;
/** Frameworks send variables with these marks to the browser. */
const PUBLIC_NAME = /^(?:VITE|REACT_APP|VUE_APP|GATSBY|NG_APP|STORYBOOK)_|public|publishable|anon|site.?key/i;
const SIGNS_SESSIONS =
  /^(?:\w*(?:app|jwt|session|cookie|auth)_?(?:secret|key)(?:_key|_token)?|\w*server_secret_key|jwt_passphrase|\w*secret_key_base|secret_key)$/i;
const NAMED_FOR_DEVELOPMENT = /[._-]dev(?:elopment)?$|^\.?dev(?:elopment)?\.env$/i;

const ASSIGNMENT =
  /(?<![\w.-])([\w.-]{1,80})["']?[ \t]{0,40}[=:>][ \t]{0,40}(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"'<][^\n]*))?/g;
const ADDRESS_WITH_PASSWORD = /\w:\/\/[^\s:/@]{0,200}:([^\s/]{1,200})@/g;
/** The files whose lines are no assignments, each with the place of its password. */
const OTHER_LAYOUTS: readonly (readonly [name: RegExp, password: RegExp])[] = [
  [/netrc$/i, /\bpassword\s+(\S+)/g],
  [/pgpass$/i, /^(?:[^:\n]*:){4}(.+)$/gm],
  [/htpasswd$/i, /^[^:\n]+:(.+)$/gm],
  [/\.key$|token$|^credentials$/i, /^([\w+/=.-]{16,})$/gm],
];

function holdsKey(bytes: Buffer, text: string): boolean {
  const digits = bytes.toString('hex');
  return KEY_IN_TEXT.test(text) || [JAVA_STORE, KEEPASS, KEY_IN_DER, KEY_IN_PKCS12].some((mark) => mark.test(digits));
}

function isPublic(name: string): boolean {
  return PUBLIC_NAME.test(name) && !/secret|password/i.test(name);
}

/** An unquoted value runs to the end of its line, where a further assignment may hide, as in a connection string. */
function* assignments(text: string): Generator<readonly [name: string, value: string]> {
  for (const piece of text.split(/\n|;(?=[\w ]+=)|(?<=["\d}\]]),|\{(?=\s*")|<(?=\w+>)/)) {
    for (const [, name, double, single, bare = ''] of piece.matchAll(ASSIGNMENT))
      yield [name, (double ?? single ?? bare.replace(/\s#.*|<\/.*/, '')).trim()];
  }
}

type Finding = Strength | 'signing key';

function assignedStrengths(fileName: string, text: string): Finding[] {
  const isForDevelopment = NAMED_FOR_DEVELOPMENT.test(fileName) || /^APP_ENV=(?:dev|test)$/m.test(text);
  const strengths: Finding[] = [];
  for (const [name, value] of assignments(text)) {
    if (isPublic(name) || !SECRET_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'))) continue;
    const strength = strengthOf(value);
    if (!SIGNS_SESSIONS.test(name)) strengths.push(strength);
    // Frameworks generate and commit such a key, as it guards nothing but the developer's own server.
    else if (!isForDevelopment) strengths.push(strength === 'real' ? 'signing key' : strength);
  }
  return strengths;
}

function strengthsIn(fileName: string, whole: string): Finding[] {
  const text = whole
    .replace(/^[ \t]*(?:#|;|\/\/).*$/gm, '')
    // Rails and its like keep each environment's values in a section of one file.
    .replace(/^(?:development|test):.*(?:\n(?:[ \t].*)?$)*/gm, '')
    // A template's code has assignments of its own, and so may the value of a public variable.
    .replace(/\{\{[^{}]*\}\}/g, '{{}}')
    .replace(/^(\w+)=.*$/gm, (line, name: string) => (isPublic(name) ? '' : line));
  const layouts = OTHER_LAYOUTS.filter(([name]) => name.test(fileName)).map(([, password]) => password);
  const passwords = [ADDRESS_WITH_PASSWORD, ...layouts].flatMap((pattern) => [...text.matchAll(pattern)]);
  return [...assignedStrengths(fileName, text), ...passwords.map(([, password]) => strengthOf(password))];
}

/** `start` is as much of the file as `CONTENT_BYTES` allows. */
export function contentOf(fileName: string, start: Uint8Array): Content {
  const bytes = Buffer.from(start);
  // Without its NULs, UTF-16 reads as ASCII does.
  const text = bytes.toString('latin1').replace(/\0|\r|^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/g, '');
  if (holdsIssuedToken(text)) return 'issued token';
  if (holdsKey(bytes, text)) return 'private key';
  if (/\.tfstate/i.test(fileName) && /"resources":\s*[[{]\s*[{"]/.test(text)) return 'state';
  // A Keynote presentation is an archive, and also ends in `.key`.
  if (text.startsWith('PK\x03\x04')) return 'nothing';
  if (NOT_TEXT.test(text)) return 'unclear';
  const isPublicArmour = text.trimStart().startsWith('-----BEGIN ');
  const strengths = isPublicArmour ? [] : strengthsIn(fileName, text);
  if (strengths.includes('real')) return 'password';
  if (strengths.includes('signing key')) return 'signing key';
  if (strengths.includes('weak')) return 'weak password';
  // No key comes with so many certificates: that is a list of authorities, however long it goes on.
  const isBundle = text.split('-----BEGIN CERTIFICATE-----').length > LONGEST_CHAIN;
  return isBundle || start.length < CONTENT_BYTES ? 'nothing' : 'unclear';
}
