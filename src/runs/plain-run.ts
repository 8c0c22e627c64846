import type { Format } from '../core/formats/format';
import { join, relative } from '../core/text/paths';
import type { Run, Location } from './run';

/** A run that reads its format's usual file in its folder, and needs nothing. `root` is the project's. */
export function plainRun(
  format: Format,
  root: string,
  folder: string,
  evidence: Location,
  more: Partial<Run> = {},
): Run {
  return {
    id: `${format.id} ${folder}`,
    format: format.id,
    tool: format.tool,
    name: relative(root, folder) || undefined,
    folder,
    evidence,
    guessed: false,
    ruleFile: join(folder, format.names[0]),
    needs: [],
    ...more,
  };
}
