// To prepare a git URL, npm runs `npm install` in a temporary clone, and passes --global on to that. This puts a link to the
// clone where the package belongs. npm then unpacks through the link, deletes the clone, and reports success.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/** Puts an empty folder in the place of that link. A link to a user's own checkout, as from `npm link`, stays. */
export function dropLinkToClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name, _PACOTE_NO_PREPARE_: isClone } = process.env;
  if (!isClone || !prefix) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(place) || realpathSync(place) !== realpathSync('.')) return;
  unlinkSync(place);
  mkdirSync(place);
}
