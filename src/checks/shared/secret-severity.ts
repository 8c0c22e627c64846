// How grave a suspected secret is, from what it holds and where it is going.
import { basename, dirname, relative } from '../../core/text/paths';
import { isAmongTestsOrExamples } from '../../paths/fixtures';
import { type Content, isSecretContent } from '../../paths/secrets/content';
import { isEnvFile, isSecretName } from '../../paths/secrets/names';
import type { Severity } from './codes';

/** `hidden` is a file that git hides, and that ships or that a change would let out. `untracked` is one that git would commit. */
export type Exposure = 'tracked' | 'hidden' | 'untracked';

export interface Suspect {
  /** Absolute. */
  readonly path: string;
  readonly content: Content;
}

const SAYS_PRODUCTION = /(?<![a-z])(?:prod|production|prd)(?![a-z])/i;

/** Continues the file's name in a message. */
const IN_WORDS: Readonly<Record<Content, string>> = {
  'issued token': "holds what looks like a service's token",
  'private key': 'holds a private key',
  'localhost key': 'holds a private key whose certificate is self-signed and for localhost alone',
  password: 'holds what looks like a real password or token',
  state: "holds Terraform's state, with each secret in plain text",
  'weak password': 'holds a simple password, which may be a default',
  opaque: 'is named like a secret, and is binary or too long to judge',
  unclear: 'looks like a secret',
  unreadable: 'looks like a secret and cannot be read',
  harmless: 'is named like a secret, though it holds only public or placeholder values today',
};

export function contentInWords(content: Content): string {
  return IN_WORDS[content];
}

function byContentAndName({ path, content }: Suspect, exposure: Exposure): Severity | undefined {
  if (isSecretContent(content)) return content === 'localhost key' ? 'info' : 'warning';
  const name = basename(path);
  if (!isSecretName(name)) return undefined;
  if (content === 'harmless') {
    // An env file is where the next real password will be put.
    if (exposure === 'untracked') return isEnvFile(name) ? 'warning' : undefined;
    return exposure === 'hidden' ? 'info' : undefined;
  }
  if (exposure !== 'tracked' || content === 'unreadable') return 'warning';
  return content === 'unclear' ? undefined : 'info';
}

/** A secret among tests is less grave, unless it works for anyone who finds it, as a service's token does. */
function isForTests(project: string, { path, content }: Suspect): boolean {
  const saysProduction = SAYS_PRODUCTION.test(relative(project, path).replace(/(?<=[a-z])(?=[A-Z])/g, ' '));
  const isExcusable = content !== 'issued token' && content !== 'state' && !saysProduction;
  return isExcusable && isAmongTestsOrExamples(project, dirname(path));
}

/** Nothing if the file is not to be reported. Only the folder names below `project` can mark a file as a test's. */
export function severityOfSecret(project: string, suspect: Suspect, exposure: Exposure): Severity | undefined {
  const severity = byContentAndName(suspect, exposure);
  if (!severity || !isForTests(project, suspect)) return severity;
  return severity === 'warning' ? 'info' : undefined;
}

/** Whether no fix may let the file out. A test's key is no exception: only the user may decide to expose it. */
export function mustStayHidden({ path, content }: Suspect): boolean {
  const name = basename(path);
  return isSecretContent(content) || (isSecretName(name) && (content !== 'harmless' || isEnvFile(name)));
}
