// What the costliest input within the limits takes, against the check of an everyday repository.
import { COSTLY_INPUTS, LEAKING_PROJECT } from '../test/support/costly-inputs';
import { repository } from '../test/support/project';
import { everydayRepository } from './everyday';
import { inTurns, peakOfCheck, timeCheck, timed } from './measure';
import { against, megabytes, ms, row } from './rows';

export async function measureCostly() {
  const usual = everydayRepository();
  const { everyday } = await inTurns({ everyday: () => timeCheck(usual) });
  row('check: an everyday repository', ms(everyday), megabytes(peakOfCheck(usual)));
  for (const [name, { files, refusal }] of Object.entries(COSTLY_INPUTS)) {
    const folder = repository([], { ...LEAKING_PROJECT, ...files() });
    let peak = 0;
    const time = await timed(() => (peak = peakOfCheck(folder)));
    row(
      name,
      ms(time),
      `${against(time, everyday, 'everyday')}, ${megabytes(peak)}, ${refusal ? 'refused' : 'answered'}`,
    );
  }
}
