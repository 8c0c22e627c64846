// The tools whose rules stand in a config file alone.
import { cargo } from './cargo/dialect';
import { claude } from './claude/dialect';
import type { Dialect } from '../core/syntax/dialect';
import { eslintConfig } from './eslint/dialect';
import { hatch } from './hatch/dialect';
import { cargoConfig } from './cargo/config';
import { claudeConfig } from './claude/config';
import type { Config } from '../core/formats/config';
import { eslintConfigFile } from './eslint/config';
import { HATCH_FORMATS, hatchConfig, NEVER_BUILT } from './hatch/config';
import type { Confidence, Format } from '../core/formats/format';
import { nested } from './rows';

function row(
  id: string,
  tool: string,
  config: Config,
  dialect: Dialect,
  confidence: Confidence,
  more: Partial<Format>,
): Format {
  return { id, tool, names: config.names, config, dialect, confidence, reads: [], ...more };
}

const OF_HATCH = {
  defaults: ['*.py[cdo]', '/dist'],
  always: NEVER_BUILT,
  ships: 'publishes',
  readsNearestGitignore: true,
  release: '1.12.2',
};
const OF_GIT = {
  reads: [{ ...nested('.gitignore'), stopsAtRepositories: true }],
  readsPersonal: true,
  obeysGitSettings: true,
};

// prettier-ignore
export const CONFIG_FORMATS: readonly Format[] = [
  row('cargo', 'Cargo', cargoConfig, cargo, 'checked', { ...OF_GIT, ships: 'publishes', release: '1.95' }),
  row('claude', 'Claude Code', claudeConfig, claude, 'approximate', { isAssistant: true }),
  row('eslint-config', 'ESLint', eslintConfigFile, eslintConfig, 'checked', { defaults: ['**/node_modules/', '.git/'], release: '10.17' }),
  row(HATCH_FORMATS.sdist, 'Hatch sdist', hatchConfig('sdist'), hatch, 'checked', OF_HATCH),
  row(HATCH_FORMATS.wheel, 'Hatch wheel', hatchConfig('wheel'), hatch, 'checked', OF_HATCH),
];
