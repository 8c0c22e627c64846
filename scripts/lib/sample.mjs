// A small project whose .gitignore shows every symbol and colour.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const GITIGNORE = `# Dependencies
node_modules/

# Build output
dist
!dist/manifest.json
*.map
coverage/

# Logs
*.log
!docs/*
debug.log
tmp/

# Secrets
*.pem  # keys
.env*
!.env.example
`;

const numbered = (count, name) => Array.from({ length: count }, (_, index) => name(index + 1));
const FILES = [
  ...numbered(120, (n) => `node_modules/package-${n % 12}/file-${n}.js`),
  ...numbered(6, (n) => `dist/chunk-${n}.js`),
  ...numbered(6, (n) => `dist/chunk-${n}.js.map`),
  ...numbered(3, (n) => `logs/day-${n}.log`),
  ...['app', 'routes', 'store'].map((name) => `src/${name}.ts`),
  ...'dist/manifest.json src/app.js.map debug.log docs/install.log docs/guide.md .env .env.example deploy.pem README.md'.split(
    ' ',
  ),
];

export function makeSample(folder) {
  const contents = {
    ...Object.fromEntries(FILES.map((path) => [path, ''])),
    '.gitignore': GITIGNORE,
    '.dockerignore': '.git\nnode_modules\n*.log\n',
    'package.json': '{ "name": "sample", "version": "1.0.0", "private": true }\n',
  };
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  mkdirSync(join(folder, 'tmp'), { recursive: true });
  spawnSync('git', ['init', '-q'], { cwd: folder }); // The counts need no git, so its absence is no error.
  return folder;
}
