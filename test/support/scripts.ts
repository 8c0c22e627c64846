import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './project';

/** The scripts are ES modules that find their own place, so they are loaded where they lie and not bundled. */
export const script = (name: string) => import(pathToFileURL(join(ROOT, 'scripts/lib', `${name}.mjs`)).href);
