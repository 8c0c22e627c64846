// A project as an editor on Windows leaves it. No git runs under Wine, so git's answers about it are recorded.
import { EMPTY_REPOSITORY } from './memory-disk';
import { project, read, ROOT, write } from './project';

const crlf = (...lines: string[]) => lines.map((line) => `${line}\r\n`).join('');
const HEAD = ['# Über dies', '*.log', '!wichtig ä.log', '/Données/', '!Données/lisez moi.txt', 'THUMBS.DB'];

export const NESTED = 'Prüfung 1/.gitignore';
export const SECRET = 'Prüfung 1/.env';
export const RULES = { '.gitignore': crlf(...HEAD, './my build/'), [NESTED]: crlf('*.tmp', './日本 語/') };
/** What the repairs are meant to leave. The recording shows what git makes of it. */
export const REPAIRED = {
  '.gitignore': crlf(...HEAD.with(3, '/Données/*'), '/my build/'),
  [NESTED]: crlf('*.tmp', '/日本 語/'),
};
export const SUGGESTED = {
  '.gitignore': RULES['.gitignore'] + crlf('', '# Node', 'node_modules/', '', '# Secrets', '.env'),
};

const FILES = [
  ...['a.log', 'wichtig ä.log', 'Thumbs.db', 'Données/lisez moi.txt', 'Données/été.csv', 'my build/a b.js'],
  ...['node_modules/a/index.js', SECRET, 'Prüfung 1/x y.tmp', 'Prüfung 1/Ω.LOG', 'Prüfung 1/日本 語/😀.txt'],
];

export function crlfProject() {
  const folder = `${project()}/Mes projets é`;
  write(folder, FILES);
  return write(folder, {
    ...EMPTY_REPOSITORY,
    '.git/config': '[core]\n\trepositoryformatversion = 0\n\tignorecase = true\n',
    'package.json': crlf('{', '  "private": true', '}'),
    ...RULES,
  });
}

export const recordedByGit = () => JSON.parse(read(ROOT, 'test/fixtures/crlf-project.json'));
