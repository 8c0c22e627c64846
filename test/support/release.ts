// test/fixtures/release-0.1.0 holds what that release declared, printed and stored. It is not to follow later changes.
import { type Files, git, project, read, repository, ROOT } from './project';

/** Without `tracked`, it is no repository. */
export interface Sample {
  readonly files: Files;
  readonly tracked?: readonly string[];
}

/** A setting's schema in the manifest, or that of its keys or values. */
export interface Setting {
  readonly type?: string;
  readonly default?: unknown;
  readonly scope?: string;
  readonly enum?: string[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly propertyNames?: Setting;
  readonly additionalProperties?: Setting;
}

export const recorded = (name: string) => JSON.parse(read(ROOT, `test/fixtures/release-0.1.0/${name}.json`));

export function folderOf({ files, tracked }: Sample) {
  if (!tracked) return project(files);
  const folder = repository(files);
  git(folder, 'add', '--force', '--', ...tracked);
  return folder;
}
