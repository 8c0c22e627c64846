import { pathToFileURL } from 'node:url';
import { git, repository, ROOT } from './project';

/** A repository of IgnoreLens itself, with the files as they are on disk, committed or not. */
export function sourceRepository() {
  const folder = repository();
  git(ROOT, `--git-dir=${folder}/.git`, `--work-tree=${ROOT}`, 'add', '--all');
  git(folder, 'commit', '-q', '-m', 'test');
  return { url: pathToFileURL(folder).href, commit: git(folder, 'rev-parse', 'HEAD').trim() };
}
