// Mocha's usual output, and the totals in a file for scripts/test.mjs.
const { writeFileSync } = process.getBuiltinModule('node:fs');
const { reporters } = module.require('mocha');

module.exports = class extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => writeFileSync(process.env.IGNORELENS_RESULTS, JSON.stringify(runner.stats)));
  }
};
