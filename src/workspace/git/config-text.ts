import { withoutBom } from '../../core/text/line-edits';

export interface GitSetting {
  /** The section and the name, in lower case. */
  readonly key: string;
  readonly subsection: string;
  readonly value: string;
}

const TOKEN =
  /\s*(?:[#;].*|\[\s*([\w.-]+)(?:\s+"((?:[^"\\\n]|\\.)*)")?\s*\]|([a-z][\w-]*)[ \t]*(?:=((?:"(?:[^"\\\n]|\\[^])*"|\\[^]|[^"\\#;\n])*))?)/giy;

export function isOn(value: string | undefined): boolean {
  return /^(?:true|yes|on|-?0*[1-9]\d*)$/i.test(value ?? '');
}

/** The settings in one of git's config files. */
export function* settingsIn(text: string): Generator<GitSetting> {
  let section = '';
  let subsection = '';
  for (const [, name, quoted, key, written] of withoutBom(text).replaceAll('\r\n', '\n').matchAll(TOKEN)) {
    if (name) [section, subsection] = [name.toLowerCase(), quoted ?? ''];
    if (!key) continue;
    const value = written
      ?.trim()
      .replace(/\\([^])|"/g, (_, char: string = '') => ({ '\n': '', n: '\n', t: '\t' })[char] ?? char);
    yield { key: `${section}.${key.toLowerCase()}`, subsection, value: value ?? 'true' };
  }
}
