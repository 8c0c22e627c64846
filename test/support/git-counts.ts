// The counts as the real git gives them: one run of it for each prefix of the file.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path/posix';
import { git, project } from './project';

export function gitCounts(folder: string, text: string, ignoreCase = false) {
  const scratch = project();
  git(scratch, 'init', '-q', '--bare', '--template=');
  const rulesFile = join(scratch, 'rules');
  const ignoredBy = (lines: string[]) => {
    writeFileSync(rulesFile, lines.map((line) => `${line}\n`).join(''));
    const setUp = ['--git-dir', scratch, '--work-tree', '.', '-c', `core.ignoreCase=${ignoreCase}`];
    return new Set(
      git(folder, ...setUp, 'ls-files', '-z', '-o', '-i', '--exclude-from', rulesFile)
        .split('\0')
        .filter(Boolean),
    );
  };

  const lines = text.replace(/^\ufeff/, '').split(/\r?\n/);
  let before = new Set<string>();
  return lines.flatMap((line, index) => {
    if (/^ *$|^#/.test(line)) return [];
    const negated = line.startsWith('!');
    const prefix = lines.slice(0, index + 1);
    const [earlier, after] = [before, ignoredBy(prefix)];
    const covered = [...ignoredBy([negated ? line.slice(1).replace(/^[!#]/, '\\$&') : line])];
    const stayed = covered.filter((file) => earlier.has(file) && after.has(file));
    // A file that survives a negation of its own path is held by an excluded parent.
    const exact = stayed.map((file) => `!/${file.replace(/[\\*?[ ]/g, '\\$&')}`);
    const held = negated && stayed.length ? ignoredBy([...prefix, ...exact]) : new Set();
    const blocked = stayed.filter((file) => held.has(file)).length;
    before = after;
    return {
      line: index + 1,
      added: [...after].filter((file) => !earlier.has(file)).length,
      removed: [...earlier].filter((file) => !after.has(file)).length,
      already: stayed.length - blocked,
      notInSet: covered.filter((file) => !earlier.has(file) && !after.has(file)).length,
      blocked,
      total: after.size,
    };
  });
}
