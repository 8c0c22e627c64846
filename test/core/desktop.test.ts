// Node stands in for desktop VS Code. It runs the index.js of the folder to open, which writes down what it was given.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { project, read, remove, ROOT, write } from '../support/project';
import { script } from '../support/scripts';

const WITNESS = `require('fs').writeFileSync(__dirname + '/seen', JSON.stringify([process.argv, process.env.MARK]));
process.exitCode = process.env.STATUS;`;

describe('the runner of desktop VS Code', () => {
  let profile: string;

  async function run(STATUS: string) {
    const folder = resolve(write(`${project()}/my project`, { 'index.js': WITNESS }));
    const { runOnDesktop } = await script('desktop');
    await runOnDesktop(resolve(folder, 'a & b.js'), folder, profile, { MARK: 'é', STATUS }, process.execPath);
    const [args, mark] = JSON.parse(read(folder, 'seen'));
    const valuesOf = (flag: string) =>
      args.filter((arg) => arg.startsWith(`--${flag}=`)).map((arg) => arg.slice(`--${flag}=`.length));
    return { folder, mark, valuesOf };
  }

  before(async () => (profile = (await script('profile')).makeProfile()));
  after(() => remove(profile));

  it('hands over paths with spaces, its variables, and the settings where the desktop reads them', async () => {
    (await script('profile')).writeSettings(profile, { 'files.autoSave': 'off' });
    const { folder, mark, valuesOf } = await run('0');
    assert.deepEqual(
      [valuesOf('extensionTestsPath'), valuesOf('extensionDevelopmentPath').map((path) => path.toLowerCase()), mark],
      [[resolve(folder, 'a & b.js')], [resolve(ROOT).toLowerCase()], 'é'],
    );
    const [data, ...others] = valuesOf('user-data-dir');
    assert.deepEqual([JSON.parse(read(data, 'User/settings.json'))['files.autoSave'], others], ['off', []]);
  });

  it('fails if the editor does', () => assert.rejects(run('1'), /failed with code 1/));
});
