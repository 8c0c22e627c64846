import assert from 'node:assert/strict';
import { ANY_DEPTH, packEdge, Pattern } from '../doors/core';
import { Random, seeds } from '../support/random';

function expression(random: Random, depth: number): string {
  const atom = () => random.pick(['a', 'b', 'B', '/', '.', '[ab]', '[^/]', '[^a]', '\\.', '\\w', 'é']);
  const inner = () => expression(random, depth - 1);
  const piece = () => {
    if (random.chance(12)) return random.pick(['^', '$', '\\b', '\\B']);
    if (depth && random.chance(15)) return `(${random.pick(['?=', '?!'])}${inner()})`;
    if (random.chance(8)) return random.pick([ANY_DEPTH, '[^/]*', '[^/]*?']);
    if (random.chance(5)) return `(${random.pick(['?<=', '?<!'])}${atom()}${atom()})`;
    return (
      (depth && random.chance(25) ? `(?:${inner()}|${inner()})` : atom()) +
      random.pick(['', '', '', '*', '+', '?', '{1,2}', '*?'])
    );
  };
  return random.times(0, 4, piece).join('');
}

describe('the automaton', () => {
  it("accepts what JavaScript's own engine accepts, and its hints never turn a match away", () => {
    let matches = 0;
    for (const seed of seeds(2000)) {
      const random = new Random(seed);
      const [source, foldCase] = [random.pick(['', ANY_DEPTH, '.*']) + expression(random, 2), random.chance(30)];
      const [pattern, native] = [
        new Pattern(source, { foldCase }),
        new RegExp(`^(?:${source})$`, foldCase ? 'is' : 's'),
      ];
      for (let trial = 0; trial < 30; trial++) {
        const names = random.times(1, 3, () => random.times(1, 3, () => random.pick([...'aabB.é'])).join(''));
        const path = names.join('/');
        assert.equal(pattern.matches(path), native.test(path), `${source} on ${path}`);
        if (!native.test(path)) continue;
        matches++;
        assert.equal(
          packEdge(names.at(-1), true) & pattern.tail.mask,
          pattern.tail.value,
          `tail of ${source} on ${path}`,
        );
        assert.equal(
          packEdge(names.at(-1), false) & pattern.head.mask,
          pattern.head.value,
          `head of ${source} on ${path}`,
        );
      }
    }
    assert.ok(matches > 5000);
  });

  it('decides a name with stars as JavaScript does, without an automaton', () => {
    let matches = 0;
    for (const seed of seeds(1000)) {
      const random = new Random(seed);
      const pieces = random.times(1, 5, () => random.pick(['a', 'ab', 'B', '\\.', '[^/]*', '[^/]*', '[^/]+?']));
      const [source, foldCase] = [ANY_DEPTH + pieces.join(''), random.chance(30)];
      const [pattern, native] = [new Pattern(source, { foldCase }), new RegExp(`^${source}$`, foldCase ? 'is' : 's')];
      for (const name of random.times(30, 30, () => random.times(1, 6, () => random.pick([...'aabB.é'])).join(''))) {
        assert.equal(pattern.matches(name), native.test(name), `${source} on ${name}`);
        assert.ok(native.test(name) || !pattern.isLoneStar, `${source} on ${name}`);
        matches += Number(native.test(name));
      }
    }
    assert.ok(matches > 2000);
  });

  it('takes a path for one that may meet a folder on its way', () => {
    assert.ok(new Pattern('x[^/]*/a[^/]*').mayShareAPath(new Pattern(`${ANY_DEPTH}xy[^/]*`)));
    assert.ok(!new Pattern(`${ANY_DEPTH}a[^/]*`).mayShareAPath(new Pattern(`${ANY_DEPTH}xy[^/]*`)));
  });

  it('sees the folders from inside a look-ahead', () => {
    for (const source of [`${ANY_DEPTH}(?!(?<=x/))a`, `${ANY_DEPTH}(?=^)a`]) {
      for (const path of ['a', 'x/a', 'y/a'])
        assert.equal(new Pattern(source).matches(path), new RegExp(`^${source}$`).test(path), `${source} on ${path}`);
    }
  });
});
