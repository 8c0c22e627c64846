// The tools that are one row of a table each.
import { mergeRuns } from '../../runs/run';
import type { Tool } from '../tool';
import { deployerRuns, DEPLOYERS } from './deployer-runs';
import { linterRuns } from './linter-runs';
import { SIMPLE_FORMATS } from './table';

export const simpleTools: Tool = {
  formats: SIMPLE_FORMATS,
  markers: DEPLOYERS.map(({ settings }) => settings),
  findRuns: async (project) => mergeRuns([await deployerRuns(project), await linterRuns(project)]),
};
