// What the path of a tracked secret says about whether it was made to be shared.
import { basename } from '../../text/paths';
import { type Content, isUsableByAnyone } from './content';

function holdingWord(words: string): RegExp {
  return new RegExp(`(?:^|[-_.])(?:${words})(?:[-_.\\d]|$)`, 'i');
}

const STAND_IN = holdingWord('mock|stub|empty|place_?holder|insecure|untrusted|self_?-?signed');
const TEST_BENCH = /(?:^|\/)(?:stubs?|suites|fuzz(?:ers?|ing)?)\//i;
/** A bare key with such a name may well open a real server, which a team calls "dev". A key store signs a local build. */
const FOR_DEVELOPERS = holdingWord('dev|develop(?:ment)?|debug|demo|test(?:key|cert|keystore)s?');
const KEY_STORE = /\.(?:jks|keystore|p12|pfx|kdbx)$/i;
/** These set up the services of one CI job. A key that is named for CI is how the job gets into a real server. */
const CI_SETTINGS = /^(?:\.env[._-]ci(?:\..*)?|\.?ci\.env)$/i;
const RAILS_DEVELOPMENT_KEY = /(?:^|\/)config\/credentials\/development\.key$/;
/** The settings that a product hands to those who install it. */
const INSTALLATION_DEFAULTS =
  /(?:^|\/)(?:docker|deploy(?:ments?)?|install|self-?host(?:ed|ing)?)\/(?:.*\/)?[^/]*\.env$/i;
const DEFAULTS: readonly Content[] = ['signing key', 'weak password', 'nothing'];
const FOR_REAL_USE = /(?:^|[-_./])(?:prod(?:uction)?|stag(?:e|ing)|live|release)(?:[-_./]|$)/i;

/** `path` is relative to the project. */
export function isNamedAsStandIn(path: string, content: Content): boolean {
  if (isUsableByAnyone(content) || FOR_REAL_USE.test(path)) return false;
  const name = basename(path);
  return (
    STAND_IN.test(name) ||
    CI_SETTINGS.test(name) ||
    TEST_BENCH.test(path) ||
    RAILS_DEVELOPMENT_KEY.test(path) ||
    (KEY_STORE.test(name) && FOR_DEVELOPERS.test(name)) ||
    (DEFAULTS.includes(content) && INSTALLATION_DEFAULTS.test(path))
  );
}
