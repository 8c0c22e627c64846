// The names that make a file worth reading for a secret. A name only ever raises the suspicion.
import { withWildcards } from '../../core/syntax/rules';
import { words } from '../../core/text/lists';
import { basename } from '../../core/text/paths';
import { isAsset, isCodeFile, isProgramSource } from '../file-types';

const ENV_FILES = words('.env .env.* .env-* .env_* *.env .envrc.local .envrc.private .dev.vars .dev.vars.*');

/** The names of files that exist to hold a secret. */
const SECRETS = [
  ...ENV_FILES,
  ...words(`
    *.pem *.key *.p12 *.pfx *.ppk *.jks *.keystore *.kdbx id_rsa* id_dsa* id_ecdsa* id_ed25519* .netrc _netrc .pgpass .pypirc
    .htpasswd .git-credentials credentials credentials.json credentials.yml credentials.yaml credentials.xml client_secret*.json
    service-account*.json serviceAccount*.json secrets.json secrets.yml secrets.yaml secrets.toml *.tfstate *.tfstate.backup
    gha-creds-*.json *-credentials.json *_credentials.json *-firebase-adminsdk-*.json gcloud-service-key.json
    credentials.tfrc.json .credentials_rsaparams kubeconfig *.kubeconfig .dockercfg .vault-token .s3cfg *.publishsettings
    AuthKey_*.p8`),
];

/** The names of files that may carry a key or a token, and as often do not. */
const MAY_CARRY = words(`
  .npmrc .yarnrc .yarnrc.yml bunfig.toml .bunfig.toml pip.conf pip.ini .condarc auth.toml auth.json nuget.config settings.xml
  gradle.properties key.properties keystore.properties signing.properties sentry.properties .sentryclirc .terraformrc
  terraform.rc *.tfvars *.tfvars.json *.tfstate.* .envrc .flaskenv .my.cnf .mylogin.cnf pg_service.conf .pg_service.conf .boto
  rclone.conf .rclone.conf .databrickscfg .msmtprc .fetchmailrc .authinfo .ftpconfig .remote-sync.json sftp.json sftp-config.json
  .dockerconfigjson *.ovpn *.p8 *.pk8 *.der *.bks *.pkcs12 *.pkcs8 *.priv *.privkey *.key.* *.pem.* *.jwk *_rsa *_dsa *_ecdsa
  *_ed25519 *_key *-key privkey* private_key* private-key* privatekey* secring.* *.secret *.secrets .secret .secrets
  *.token .token secret.* secrets.* credentials.* .credentials* *-secret.* *-secrets.* *_secret.* *_secrets.* token.json token.txt
  password.txt passwords.txt .vault_pass* .vault-pass* vault_pass* vault-pass* htpasswd *.htpasswd wp-config.php
  local_settings.py local.settings.json *.env.* id_* key.txt keys.txt private.asc private.gpg *.crt`);
/** The two names in `MAY_CARRY` that are a program's source. */
const SETTINGS_IN_CODE = /^(?:wp-config\.php|local_settings\.py)$/i;

/**
 * Each glob fixes the start or the end of a name, or a rare part of it, so that the name index finds its candidates at
 * once.
 */
export const SUSPECT_NAMES: readonly string[] = [...SECRETS, ...MAY_CARRY];

/** The folders in which tools and people keep secrets under any name, each with the paths below it that count. */
export const SUSPECT_FOLDERS: ReadonlyMap<string, RegExp> = new Map([
  ['.envs', /./],
  ...words('.ssh .aws .kube .gnupg .secrets secrets').map((name): [string, RegExp] => [name, /^[^/]+$/]),
  ['.docker', /^config\.json$/],
  ['.bundle', /^config$/],
]);

/**
 * These globs mark a secret's name as that of a template, a public key or a cipher text. The content may say otherwise.
 */
const SAYS_HARMLESS = words(`
  *example* *sample* *template* *.tmpl *.tpl *.dist *.default *.defaults *.schema *.pub *public* *cert.pem cert.pem ca.pem
  *chain.pem *.enc *.gpg *.age .env.vault debug.keystore *.md`);
/** Source code is not read, unless it is named for the settings that it holds. */
const NAMED_FOR_SETTINGS =
  /(?<![a-z])(?:conf(?:ig)?|settings|secrets?|cred(?:ential)?s|env|local|db|database|keys?|tokens?|passwords?)(?![a-z])/i;

/** The names that secrets usually have, to try in folders that have none yet. */
export const USUAL_SECRETS = words(`
  .env .env.local .env.production .env.development .env.staging .env.production.local production.env .envrc.local .dev.vars
  server.key key.pem privkey.pem keystore.p12 signing.pfx putty.ppk release.jks release.keystore passwords.kdbx id_rsa id_dsa
  id_ecdsa id_ed25519 .netrc _netrc .pgpass .pypirc .htpasswd .git-credentials credentials credentials.json credentials.yml
  credentials.yaml credentials.xml client_secret.json service-account.json serviceAccountKey.json secrets.json secrets.yml
  secrets.yaml secrets.toml terraform.tfstate terraform.tfstate.backup gha-creds-0123456789abcdef.json kubeconfig`);

/** The regular expression for a glob of this file's lists, whose only wildcard is the star. */
export function sourceOfName(glob: string): string {
  return withWildcards(glob, { '*': '[^/]*' });
}

function regexOfNames(globs: readonly string[]): RegExp {
  return new RegExp(`^(?:${globs.map(sourceOfName).join('|')})$`, 'i');
}

const [ENV_FILE, SECRET, SUSPECT, HARMLESS] = [ENV_FILES, SECRETS, SUSPECT_NAMES, SAYS_HARMLESS].map(regexOfNames);

/** Whether the name is enough for a warning where the content says nothing either way. */
export function isSecretName(name: string): boolean {
  return SECRET.test(name) && !HARMLESS.test(name) && !isProgramSource(name);
}

export function isEnvFile(name: string): boolean {
  return ENV_FILE.test(name);
}

/** Code and prose about secrets, such as `secrets.py`, are ordinary files. */
function isOrdinary(name: string): boolean {
  return isProgramSource(name) || isAsset(name) || /\.(?:mdx?|rst|adoc|html?|snap)$/i.test(name);
}

/** Whether a file of this name is read even where no rule covers it. */
export function isSuspectName(name: string): boolean {
  return SUSPECT.test(name) && (!isOrdinary(name) || SETTINGS_IN_CODE.test(name) || /^\.env\b/i.test(name));
}

/** As `isSuspectName`, for a file at `path` below a folder named `folderName`. */
export function isSuspectIn(folderName: string, path: string): boolean {
  return !!SUSPECT_FOLDERS.get(folderName)?.test(path) && !isOrdinary(basename(path)) && !isCodeFile(basename(path));
}

/** Whether to read a file that a rule covers. The rule is a reason for suspicion in itself. */
export function isWorthReading(name: string): boolean {
  if (!isProgramSource(name)) return !isAsset(name);
  return !name.endsWith('.d.ts') && NAMED_FOR_SETTINGS.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'));
}
