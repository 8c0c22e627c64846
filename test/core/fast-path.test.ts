import assert from 'node:assert/strict';
import { Refusal, rulebook } from '../doors/core';
import { checkFile, count, explainLine } from '../doors/features';
import { FORMATS } from '../doors/knowledge';
import { openSubject, type Subject } from '../doors/workspace';
import { listed, request, sixNumbers, task, workspace } from '../support/engine';
import { MemoryDisk, under } from '../support/memory-disk';
import { BRACES, EXTGLOBS, GLOBS, ODD_GLOBS, Random, randomFiles, randomRules, seeds } from '../support/random';

/** Every test of every rule on every prefix of the path, with no index, hint or group. */
function naive({ entries, decider }: Subject, path: string) {
  const names = path.split('/').slice(1);
  const steps = names.map((_, index) => {
    const [prefix, isFolder] = [`/${names.slice(0, index + 1).join('/')}`, index < names.length - 1];
    const hits = entries.flatMap((entry, order) =>
      entry.rule.tests
        .filter(
          ({ on, pattern }) =>
            on !== (isFolder ? 'file' : 'folder') &&
            prefix.startsWith(`${entry.base}/`) &&
            pattern.matches(prefix.slice(entry.base.length + 1)),
        )
        .map((test) => ({ entry, order, test, baseDepth: entry.base.split('/').length - 1 })),
    );
    return { hits, isFolder, depth: index + 1 };
  });
  return { hits: steps.flatMap(({ hits }) => hits), ...decider.decide(steps, rulebook(entries)) };
}

describe('the fast path', () => {
  const oneOfEachDialect = FORMATS.filter(
    (format, index) => FORMATS.findIndex(({ dialect }) => dialect === format.dialect) === index,
  );

  for (const format of FORMATS) {
    it(`equals the naive evaluator for ${format.names[0]}`, async () => {
      for (const seed of seeds(oneOfEachDialect.includes(format) ? 20 : 3)) {
        const random = new Random(seed);
        const file = format.names[0];
        const written = randomFiles(random);
        const prefix = format.dialect.globPrefixes?.[seed % 2] ?? '';
        const lines = randomRules(random, written, [...GLOBS, ...GLOBS, ...ODD_GLOBS, ...BRACES, ...EXTGLOBS]).map(
          (line) => prefix + line,
        );
        const shared = workspace({
          fs: new MemoryDisk(under('/p', written, { [file]: lines.join('\n') })),
          git: undefined,
        });
        const paths = [...written, file].map((path) => `/p/${path}`);
        const upTo = (line: number) =>
          openSubject(
            shared,
            request('/p', file, {
              text: `${lines.slice(0, line).join('\n')}\n${format.dialect.trimsFile && line < lines.length ? '#' : ''}`,
            }),
          );
        const trial = `seed ${seed}: ${JSON.stringify(lines)}`;
        const whole = await upTo(lines.length);

        for (const row of count(whole).lines) {
          const [earlier, later] = [await upTo(row.line - 1), await upTo(row.line)];
          const expected = { line: row.line, added: 0, removed: 0, already: 0, notInSet: 0, blocked: 0, total: 0 };
          for (const path of paths) {
            const [before, after] = [naive(earlier, path), naive(later, path)];
            const cover = after.hits.findLast(({ entry, test }) => entry.ownLine === row.line && !test.steers)?.entry
              .rule;
            const held = after.heldAt || after.overruled || after.by?.entry.role === 'forced';
            if (after.ignored) expected.total++;
            if (before.ignored !== after.ignored) expected[after.ignored ? 'added' : 'removed']++;
            else if (cover?.negated && !after.ignored) expected.notInSet++;
            else if (cover?.negated) expected[held ? 'blocked' : 'already']++;
            else if (cover) expected[after.ignored ? 'already' : 'blocked']++;
          }
          assert.deepEqual(sixNumbers(row), expected, trial);
        }
        const ignored = paths.filter((path) => naive(whole, path).ignored).map((path) => path.slice(3));
        assert.deepEqual(await listed('/p', file, 'ignored', { text: whole.text }, shared), ignored.sort(), trial);

        const line = 1 + random.below(lines.length);
        const explanation = await explainLine(whole, line, task);
        const without = await openSubject(
          shared,
          request('/p', file, { text: `${lines.with(line - 1, '').join('\n')}\n` }),
        );
        const changed = paths.filter((path) => naive(without, path).ignored !== naive(whole, path).ignored).length;
        if (explanation && !format.dialect.trimsFile && format.id !== 'vercel')
          assert.equal(explanation.ifDeleted.ignored + explanation.ifDeleted.kept, changed, trial);
      }
    });
  }

  it('takes any text as a rule file, and at worst refuses it', async () => {
    const pieces = [
      ...'ab.*?[]{}()!^$|+-,/\\ #:@\t\r\0é',
      '\n',
      '\n',
      '**',
      '[:',
      ':]',
      '..',
      '\udcff',
      '😀',
      '\ufeff',
      '(?',
      'syntax: ',
      'glob:',
      'RE:',
      '!include ',
      'include:',
      '{1..3}',
    ];
    const disk = new MemoryDisk(under('/p', randomFiles(new Random(1))));
    let counted = 0;
    for (const format of oneOfEachDialect) {
      const shared = workspace({ fs: disk, git: undefined });
      for (const seed of seeds(40)) {
        const random = new Random(seed);
        const asked = request('/p', format.names[0], { text: random.times(1, 40, () => random.pick(pieces)).join('') });
        try {
          const { lines, files } = count(await openSubject(shared, asked));
          assert.ok(lines.every(({ total }) => total >= 0 && total <= files));
          await checkFile(shared, asked, {}, task);
          counted++;
        } catch (error) {
          assert.ok(error instanceof Refusal, `${format.id}, ${JSON.stringify(asked.text)}: ${error.stack}`);
        }
      }
    }
    assert.ok(counted > oneOfEachDialect.length * 35);
  });
});
