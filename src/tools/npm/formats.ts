// The tools that pack what a package.json describes.
import { vsce, yarn } from './keep-list';
import * as lists from '../simple/built-ins';
import { words } from '../simple/built-ins';
import { packageFiles, withEntries } from './files-field';
import type { Format } from '../../core/formats/format';
import { vsceManifest, yarnManifest } from '../manifests';
import { PACKER_READINGS } from './packers';
import { nested, row } from '../rows';

const packed = (names: string): Partial<Format> => ({
  reads: [{ ...nested(names), firstIsFallback: true }],
  config: packageFiles,
  packs: true,
  ships: 'publishes',
});

// prettier-ignore
export const PACKAGE_FORMATS: readonly Format[] = [
  row('npm', 'npm', '.npmignore', PACKER_READINGS['npm 11'].dialect, 'checked', {
    ...packed('.gitignore .npmignore'), release: 'npm-packlist 10.0.4', defaults: lists.NPM_DEFAULTS, always: ['*\\**'], manifest: PACKER_READINGS['npm 11'].manifest }),
  row('vsce', 'vsce', '.vscodeignore', withEntries(vsce, vsceManifest), 'checked', {
    release: '3.9.2', defaults: lists.VSCE_DEFAULTS, last: words('!package.json !README.md'), manifest: vsceManifest, config: packageFiles, ships: 'packs' }),
  row('yarn', 'Yarn 1', '.yarnignore', withEntries(yarn, yarnManifest), 'checked', {
    ...packed('.gitignore .npmignore .yarnignore'), release: '1.22.22', defaults: lists.YARN_DEFAULTS, always: lists.YARN_UNSCANNED, manifest: yarnManifest }),
];
