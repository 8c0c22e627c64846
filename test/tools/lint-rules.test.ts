import { Linter } from 'eslint';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../support/project';
import { script } from '../support/scripts';

async function faultsOf(file: string, code: string) {
  const { default: architecture } = await script('lint-rules');
  const rules = { 'architecture/layers': 2, 'architecture/no-tool-particulars': file.startsWith('tools/') ? 0 : 2 };
  const config = { files: ['**/*.ts'], plugins: { architecture }, rules };
  return new Linter({ cwd: ROOT }).verify(code, config, join(ROOT, 'src', file)).map(({ message }) => message);
}

const ALLOWED = [
  ['queries/a.ts', "import '../tools/registry'; import '../tools/git/index'; import 'node:fs';"],
  ['tools/a/index.ts', "import '../docker/build'; format.id === 'docker';"],
  ['editor/a.ts', "import 'vscode'; languageId === 'ignore';"],
  ['checks/a.ts', "name === '.gitignore'; ({ summary: 'A tool such as Docker ships it.' });"],
];

const FORBIDDEN: [file: string, code: string, message: RegExp][] = [
  ['core/engine/a.ts', "import '../syntax/glob';", /later layer/],
  ['checks/shared/a.ts', "export * from '../../tools/registry';", /later layer/],
  ['tools/a/index.ts', "import 'node:fs/promises';", /no I\/O/],
  ['cli/a.ts', "import('node:https');", /network/],
  ['service/a.ts', "import 'vscode';", /Only the editor/],
  ['editor/a.ts', "import '../core/engine/pattern';", /how matching works/],
  ['stray/a.ts', "import 'node:path';", /not one of the layers/],
  ['queries/a.ts', "import '../tools/npm/packers';", /a tool's folder/],
  ['queries/a.ts', "name === 'package.json';", /"package.json" belongs/],
  ['queries/a.ts', '/\\.vercelignore$/.test(name);', /vercelignore" belongs/],
  ['fixes/a.ts', '`${file} is a Dockerfile`;', /"Dockerfile" belongs/],
  ['fixes/a.ts', "run.format === 'yarn';", /"yarn" belongs/],
  ['fixes/a.ts', "formatWithId('vsce');", /"vsce" belongs/],
  ['checks/a.ts', 'const { details } = run;', /details belongs/],
];

describe('the lint rules for the architecture', () => {
  for (const [file, code] of ALLOWED)
    it(`allow in ${file}: ${code}`, async () => assert.deepEqual(await faultsOf(file, code), []));

  for (const [file, code, message] of FORBIDDEN)
    it(`forbid in ${file}: ${code}`, async () => assert.match((await faultsOf(file, code)).join(), message));
});
