// Holds the schema, the manifest, the manual and the snapshots to the codes that the checks declare.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  ALL_CHECKS,
  CODES,
  explanationOf,
  infoOf,
  isCode,
  isGraver,
  SEVERITIES,
  type Severity,
} from '../doors/knowledge';
import { read, ROOT } from '../support/project';

const { contributes } = JSON.parse(read(ROOT, 'package.json'));
const schema = JSON.parse(read(ROOT, contributes.jsonValidation[0].url));
const filesIn = (folder: string, ending: string) =>
  (readdirSync(join(ROOT, folder), { recursive: true }) as string[])
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

function assertListsAll(listed: string[], place: string, spell = (code: string) => `"${code}"`) {
  const steps = [
    ...CODES.filter((code) => !listed.includes(code)).map((code) => `Add ${spell(code)} to ${place}.`),
    ...listed.filter((code) => !isCode(code)).map((code) => `Remove "${code}" from ${place}, or register its check.`),
  ];
  assert.ok(!steps.length, steps.join('\n'));
}

describe('problem codes', () => {
  it('are listed in the schema', () => {
    assertListsAll(schema.definitions.code.enum, 'the schema, with "npm run sync"');
    assert.deepEqual(schema.definitions.code.enum, CODES);
  });

  it('are listed in the manifest, in the order of the schema', () => {
    const listed = contributes.configuration.properties['ignorelens.problems'].propertyNames.enum;
    assertListsAll(listed, 'package.json, with "npm run sync"');
    assert.deepEqual(listed, CODES);
  });

  it('each have a section in the manual', () => {
    const headings = [...read(ROOT, 'docs/problems.md').matchAll(/^### (.*)/gm)].map(([, code]) => code);
    assertListsAll(
      headings,
      'docs/problems.md',
      (code) => `a section "### ${code}" that starts with "${infoOf(code).summary}"`,
    );
    assert.deepEqual(headings.sort(), [...CODES].sort());
  });

  it('have the summary, the severity and the fix that their section states', () => {
    const words = { error: 'an error', warning: 'a warning', info: 'is info' };
    for (const { code, summary, severity, fix } of CODES.map(infoOf)) {
      const { markdown } = explanationOf(code);
      const section = `The section "${code}" in docs/problems.md`;
      assert.equal(markdown.split(/(?<=\.)\s/)[0], summary, `${section} must start with the sentence "${summary}"`);
      const gravest = SEVERITIES.find((each) => markdown.includes(words[each]));
      assert.equal(gravest, severity, `${section} must say "${words[severity]}", and name nothing graver.`);
      const flags = { safe: '`--fix`', unsafe: '`--fix --unsafe-fixes`' };
      const stated = (['safe', 'unsafe'] as const).find((level) => markdown.includes(flags[level]));
      assert.equal(stated, fix, `${section} must ${fix ? `say what ${flags[fix]} does` : 'not name --fix'}.`);
    }
  });

  it('have their metadata in one place', () => {
    for (const info of ALL_CHECKS.flatMap(({ codes }) => codes))
      assert.ok(
        info === infoOf(info.code),
        `Two checks define "${info.code}". Define it once, in checks/shared/codes.ts.`,
      );
  });

  it('are never graver in a snapshot than they are declared', () => {
    const findings = filesIn('test/fixtures/snapshots', '.snap').flatMap((file) => [
      ...read(ROOT, file).matchAll(/^ +(?:\d+ +)?(error|warning|info): .* \[([\w-]+)\]$/gm),
    ]);
    assert.ok(findings.length > 100);
    // On a line that stops the tool, any finding of a line check is an error.
    const ofLines = ALL_CHECKS.flatMap(({ on, codes }) => (on === 'line' ? codes.map(({ code }) => code) : []));
    for (const [line, severity, code] of findings) {
      if (severity === 'error' && ofLines.includes(code)) continue;
      assert.ok(!isGraver(severity as Severity, infoOf(code).severity), `This is graver than its code: ${line}`);
    }
  });

  it('are spelt right wherever the source compares or looks one up', () => {
    const use = /(?:(?<!typeof [\w.?]*)\bcode [!=]== |\baccepts\(|\bsilences\(|severities\[|: Code = )'([^']*)'/g;
    for (const file of filesIn('src', '.ts'))
      for (const [, code] of read(ROOT, file).matchAll(use))
        // Node's errors have a `code` too, in capitals.
        assert.ok(isCode(code) || /^[A-Z]/.test(code), `${file} names "${code}", which no check declares.`);
  });
});
