// The checks for builds of Docker and Podman.
import { type Check, defineCheck } from '../../checks/shared/check';
import { at, type Problem } from '../../checks/shared/problem';
import {
  type Bulk,
  caveatSuffix,
  homeOfTaken,
  type RunContext,
  runTitle,
  shown,
} from '../../checks/shared/run-context';
import { listInWords } from '../../checks/shared/wording';
import { plural, size } from '../../core/text/display';
import { contains, dirname } from '../../core/text/paths';
import { isFixture } from '../../paths/fixtures';
import { keyOfRules } from '../../runs/run';

function bulkProblems(context: RunContext, all: readonly Bulk[]): Problem<'bulky-context'>[] {
  const { run, policy, reach } = context;
  // Nearly every context holds `.git`, and today's builders send only what is copied.
  const matters = ({ path }: Bulk): boolean => !path.endsWith('/.git') || reach?.of(path, true).isTaken === 'yes';
  const bulk = all.filter((each) => matters(each) && !policy.accepts('bulky-context', `${each.path}/`));
  if (!bulk.length || (run.guessed && isFixture(policy.root, dirname(run.evidence.file)))) return [];
  const inWords = ({ path, files, bytes, measured }: Bulk): string =>
    `${shown(context, path)} (${plural(files, 'file')}, ${measured < files ? 'over ' : ''}${size(bytes)})`;
  const copy = bulk.map(({ path }) => reach?.of(path, true)).find((each) => each?.isTaken === 'yes');
  const outcome = copy
    ? copy.inWords(bulk.length > 1 ? 'some of that' : 'it', context.root)
    : 'A builder that sends the whole context is slowed by that.';
  const home = homeOfTaken(context, run.folder, copy);
  return [
    {
      ...at(copy?.at ?? { file: home.file }),
      home,
      code: 'bulky-context',
      severity: 'info',
      message: `The build context of ${runTitle(context)} holds ${listInWords(bulk.map(inWords))}. ${outcome}${caveatSuffix(context)}`,
      remedy: { kind: 'exclude', run, paths: bulk.map(({ path }) => path) },
      paths: bulk.map(({ path }) => `${path}/`),
      duplicateKey: `bulk ${keyOfRules(run)}`,
    },
  ];
}

const bulkyContext = defineCheck({
  on: 'run',
  phase: 'surplus',
  codes: [
    {
      code: 'bulky-context',
      severity: 'info',
      summary: 'A Docker build context holds installed packages, or a `.git` folder that a `COPY` takes.',
    },
  ],
  async run(context) {
    const { run, reach } = context;
    const { bulk = [] } = (await context.shipment()) ?? {};
    // A folder that the Dockerfile asks for by name is there on purpose.
    const unasked = bulk.filter(({ path }) => reach?.first && !run.needs.some((need) => contains(path, need.path)));
    return bulkProblems(context, unasked);
  },
});

export const dockerChecks: readonly Check[] = [bulkyContext];
