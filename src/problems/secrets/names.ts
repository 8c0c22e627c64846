// The names by which a file is suspected of being a secret.
import { withWildcards } from '../../dialects/pieces/rules';
import { words } from '../../formats/built-ins';

/** Each fixes the start or the end of a name, so that the name index finds its candidates at once. */
export const SECRET_NAMES = words(`
  .env .env.* .env-* .env_* *.env .envrc.local .envrc.private .dev.vars *.pem *.key *.p12 *.pfx *.ppk *.jks *.keystore *.kdbx
  id_rsa* id_dsa* id_ecdsa* id_ed25519* .netrc _netrc .pgpass .pypirc .htpasswd .git-credentials credentials credentials.json
  credentials.yml credentials.yaml credentials.xml client_secret*.json service-account*.json serviceAccount*.json
  secrets.json secrets.yml secrets.yaml secrets.toml *.tfstate *.tfstate.backup gha-creds-*.json *-credentials.json
  *_credentials.json *-firebase-adminsdk-*.json gcloud-service-key.json credentials.tfrc.json .credentials_rsaparams kubeconfig
  *.kubeconfig .dockercfg .vault-token .s3cfg *.publishsettings AuthKey_*.p8`);

const HARMLESS_NAMES = words(`
  *example* *sample* *template* *.tmpl *.tpl *.dist *default* *.schema *.pub *public* *cert.pem cert*.pem ca.pem ca-*.pem
  *chain.pem *.enc *.gpg *.age .env.vault debug.keystore *.js *.mjs *.cjs *.ts *.py *.md`);
/** Google's tools keep a user's key under this name, in spite of its "default". */
const NOT_HARMLESS = 'application_default_credentials.json';

/** The names that secrets usually have, to try in folders that have none yet. */
export const USUAL_SECRETS = words(`
  .env .env.local .env.production .env.development .env.staging .env.production.local production.env .envrc.local .dev.vars
  server.key key.pem privkey.pem keystore.p12 signing.pfx putty.ppk release.jks release.keystore passwords.kdbx id_rsa id_dsa
  id_ecdsa id_ed25519 .netrc _netrc .pgpass .pypirc .htpasswd .git-credentials credentials credentials.json credentials.yml
  credentials.yaml credentials.xml client_secret.json service-account.json serviceAccountKey.json secrets.json secrets.yml
  secrets.yaml secrets.toml terraform.tfstate terraform.tfstate.backup gha-creds-0123456789abcdef.json kubeconfig`);

/** For a name in one of these lists, whose only wildcard is the star. */
export function sourceOfName(glob: string): string {
  return withWildcards(glob, { '*': '[^/]*' });
}

function anyOf(globs: readonly string[]): RegExp {
  return new RegExp(`^(?:${globs.map(sourceOfName).join('|')})$`, 'i');
}

const [SECRET, HARMLESS] = [anyOf(SECRET_NAMES), anyOf(HARMLESS_NAMES)];

export function isHarmlessName(name: string): boolean {
  return HARMLESS.test(name) && name.toLowerCase() !== NOT_HARMLESS;
}

export function isSecretName(name: string): boolean {
  return SECRET.test(name) && !isHarmlessName(name);
}
