import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path/posix';
import { ENV, project, repository, ROOT } from '../support/project';

const SPY = `const modules = require('module');
  const load = modules._extensions['.js'];
  modules.enableCompileCache = () => console.error('cache');
  modules._extensions['.js'] = (module, file) => {
    console.error(require('path').basename(file));
    load(module, file);
  };`;

describe("the command line's start", () => {
  it("switches Node's compile cache on before it loads the program, and loads only the parsers that it needs", () => {
    const cwd = repository({ 'compose.yaml': 'services:\n  web:\n    build: .\n', Dockerfile: 'FROM scratch\n' });
    const args = ['--require', join(project({ 'spy.js': SPY }), 'spy.js'), join(ROOT, 'dist/cli.js'), 'check'];
    const { stderr } = spawnSync(process.execPath, args, { cwd, env: ENV, encoding: 'utf8' });
    assert.deepEqual(stderr.trim().split('\n'), ['cli.js', 'cache', 'main.js', 'yaml.js', 'dockerfile-ast.js']);
  });
});
