import assert from 'node:assert/strict';
import { planCleanUp, spareLines } from '../doors/features';
import { openSubject } from '../doors/workspace';
import { request, task, workspace } from '../support/engine';
import { project } from '../support/project';

async function cleanUp(text: string, files: string[], ticked: number[] = [], file = '.gitignore') {
  const [shared, asked] = [workspace(), request(project(files, { [file]: text }), file)];
  const spare = await spareLines(await openSubject(shared, asked), task);
  const chosen = spare.filter(({ line }) => ticked.includes(line));
  const { changes, gateResults, notes } = await planCleanUp(await openSubject(shared, asked, 'final'), chosen, task);
  const harms = gateResults.flatMap((gateResult) => gateResult.harms.map(({ kind }) => kind));
  return { kinds: spare.map(({ line, kind }) => `${line} ${kind}`), after: changes[0]?.after ?? text, harms, notes };
}

describe('Clean Up', () => {
  const kinds: [string, string[], string[]][] = [
    ['*.log\na.log\n*.log\nnothing', ['a.log'], ['2 covered', '3 duplicate', '4 unmatched']],
    ['logs/\n*.log', ['logs/a.log'], ['2 shadowed']],
    ['dist/\ndist/*.map\n/dist/absent', ['dist/a.map'], ['2 covered', '3 covered']],
    ['/a.log\na.log', ['a.log'], ['2 shadowed']],
    ['*.log\n!keep*\n*.log', ['a.log'], ['2 unmatched', '3 shadowed']],
    ['*.log\n!.env.example\ndebug*.log', ['debug.log', '.env.example'], ['3 covered']],
    ['d/\nd/*.log\n!d/', ['d/a.log'], ['2 shadowed']],
    ['[^a]*\n*.js', ['b.js'], ['2 shadowed']],
  ];
  for (const [text, files, expected] of kinds) {
    it(`tells which lines of ${JSON.stringify(text)} are never needed`, async () =>
      assert.deepEqual((await cleanUp(text, files)).kinds, expected));
  }

  it('keeps a shadowed line that blocks a later negation', async () => {
    const { after, notes } = await cleanUp('*.log\nd/\n!*.log', ['d/a.log'], [2]);
    assert.equal(after, '*.log\nd/\n!*.log');
    assert.match(notes[0], /Kept line 2/);
  });

  it('asks before a rule for secrets goes, and not for any other', async () => {
    const harms = async (line: number) =>
      (await cleanUp('coverage/\n*.pem\n.env*\nnpm-debug.log*\n', [], [line])).harms;
    assert.deepEqual(
      [await harms(1), await harms(2), await harms(3), await harms(4)],
      [[], ['secret'], ['secret'], []],
    );
  });

  const headings: [string, number[], string][] = [
    ['# Logs\na\n\n# Old\n# tool\nx\ny\n\n# Last\nb\n', [6, 7], '# Logs\na\n\n# Last\nb\n'],
    ['# Logs\na\n\n# Old\nx\ny\n', [5], '# Logs\na\n\n# Old\ny\n'],
    ['# Logs\r\na\r\n\r\n# Old\r\nx\r\n', [5], '# Logs\r\na\r\n'],
    ['# Old\nx\n# Logs\na\n', [2], '# Logs\na\n'],
    ['# Logs\na\n# Old\nx\n\n# Last\nb\n', [4], '# Logs\na\n\n# Last\nb\n'],
    ['# Licence\n# of the\n# whole file\nx\n\na\n', [4], '# Licence\n# of the\n# whole file\n\na\n'],
    ['# Alone\n\nx\na\n', [3], '# Alone\n\na\n'],
  ];
  for (const [text, ticked, expected] of headings) {
    it(`takes a heading away with its last rule: ${JSON.stringify(text)}`, async () =>
      assert.equal((await cleanUp(text, ['a', 'b'], ticked)).after, expected));
  }

  it('does not take an include for a heading', async () => {
    const { after } = await cleanUp('#!include:a\nx\n', ['a'], [2], '.gcloudignore');
    assert.equal(after, '#!include:a\n');
  });
});
