// What the suites need, each as a list that holds this system's install line if the thing is missing.
import { existsSync } from 'node:fs';
import { findBrowser, findProgram } from './programs.mjs';

const need = (present, lines) => (present ? [] : [lines[process.platform] ?? lines.linux]);
const apt = (packages) => ({ linux: `apt-get install ${packages}` });

export const git = need(findProgram('git'), {
  ...apt('git'),
  darwin: 'xcode-select --install',
  win32: 'winget install Git.Git',
});
export const browser = need(findBrowser(), { ...apt('chromium'), darwin: 'brew install --cask google-chrome' });
export const mercurial = need(findProgram('hg'), {
  ...apt('mercurial'),
  darwin: 'brew install mercurial',
  win32: 'winget install Mercurial.Mercurial',
});
export const cargo = need(findProgram('cargo'), {
  ...apt('cargo-web'),
  darwin: 'brew install rust',
  win32: 'winget install Rustlang.Rustup',
});
export const preCommit = need(findProgram('micromamba', 'pre-commit'), {
  ...apt('pre-commit'),
  darwin: 'brew install pre-commit',
});
export const buildah = need(findProgram('buildah'), apt('buildah'));
export const wine = need(findProgram('wine') && findProgram('wineserver'), apt('wine wine64'));
export const hatchling = need(existsSync('/usr/lib/python3/dist-packages/hatchling'), apt('python3-hatchling'));
export const dockerMatcher = need(
  findProgram('go') &&
    ['moby/patternmatcher', 'docker/docker'].every((path) => existsSync(`/usr/share/gocode/src/github.com/${path}`)),
  apt('golang-go golang-github-moby-patternmatcher-dev golang-github-docker-docker-dev'),
);
