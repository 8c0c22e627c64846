// What shows that a file with a secret's name is none. These are asked only of a text in which no secret was found.
import { isProse, strengthOf, withoutEscapes } from './values';
import { isPlainSetting, roleOf } from './variables';

const ENCRYPTED = /^\$ANSIBLE_VAULT;|^GITCRYPT|^age-encryption\.org\/|^sops(?:_mac=|:\n)|"sops":\s*\{/m;
const PUBLIC_KEY = /^(?:ssh-(?:rsa|dss|ed25519)|ecdsa-sha2-\S+) AAAA/;
const SETTING = /^(?:export |- )?["']?([\w./@-]+)["']? *(?:=|:(?=[\s"]|$)) *(.*)$/;
/** A comment, a section, brackets, or the code of a template. */
const WITHOUT_SETTING = /^(?:$|#|;|\/\/ |\[[^\]]*\]$|[[\]{},\s-]+$|\{\{\}\})/;
const TEMPLATE_CODE = /\{\{[^]{0,1000}?\}\}/g;
const LONGEST_VALUE = 400;
const SHARE_OF_PROSE = 0.8;

/** Nothing for a line that is no setting. */
type Setting = readonly [name: string, value: string] | undefined;

export function isEncrypted(text: string): boolean {
  return ENCRYPTED.test(text);
}

function settingsIn(text: string): Setting[] {
  const isJson = /^\s*[{[]\s*[{"]/.test(text);
  return (isJson ? text.split(/\n|,(?=\s*")|\{(?=\s*")|(?<=")\}/) : text.replace(TEMPLATE_CODE, '{{}}').split('\n'))
    .map((line) => line.trim())
    .filter((line) => !WITHOUT_SETTING.test(line) && !PUBLIC_KEY.test(line))
    .map((line) => {
      const [, name, written] = SETTING.exec(line.slice(0, LONGEST_VALUE)) ?? [];
      const value = written?.replace(/ +#.*|,$/, '').replace(/^(["'])(.*)\1$/, '$2');
      return name === undefined ? undefined : [name, withoutEscapes(value).replace(/^[[{][\]}]?$/, '')];
    });
}

/** Its values are labels and sentences. */
export function isTranslation(text: string): boolean {
  if (/^\w+=/m.test(text)) return false;
  const values = settingsIn(text).flatMap((setting) => setting?.[1] || []);
  return values.length > 0 && values.filter(isProse).length >= values.length * SHARE_OF_PROSE;
}

/** An empty file is not harmless, as it is there to be filled. */
export function holdsOnlyHarmlessValues(text: string): boolean {
  const settings = settingsIn(text);
  if (!settings.every((setting) => !!setting)) return false;
  const isPlaceholder = (value: string): boolean => strengthOf(value, 'key') === 'placeholder';
  // Where the secrets are left to be filled in, a short value beside them is a user's name or the like.
  const isTemplate =
    text.includes('{{') || settings.some(([name, value]) => roleOf(name, true) && isPlaceholder(value));
  const isHarmless = (name: string, value: string): boolean => {
    const role = roleOf(name, true);
    if (role === 'public' || /^(?:|true|false|null)$/i.test(value)) return true;
    if (role) return isPlaceholder(value);
    return isPlainSetting(name) || (isTemplate && strengthOf(value, 'key') !== 'real');
  };
  return settings.length ? settings.every((setting) => isHarmless(...setting)) : PUBLIC_KEY.test(text);
}
