// Says which `COPY`, `ADD` or bind mount takes a path of the context into the build.
import { Probe } from '../../core/lines/probe';
import type { Reader } from '../../core/lines/reader';
import { newFileIn } from '../../core/lines/synthetic-paths';
import { ancestors, basename, relative } from '../../core/text/paths';
import { locationInWords, type PathReach, type Reach, type Run } from '../../runs/run';
import { copiesOf, type Copy } from './build';
import { docker } from './dialect';

/** A source is matched as a line of .dockerignore is, but may start with a `#` or a `!`. */
export function lineForSource(source: string): string {
  return source.replace(/^[#!]/, '\\$&');
}

/** A source without these characters names one path. */
const SPECIAL = /[*?[\]\\!^\s]/;

const SENTENCES = {
  yes: (copy: string, them: string): string => `${copy} takes ${them} into the build.`,
  unused: (copy: string, them: string): string =>
    `Only ${copy} reaches ${them}, in a stage that this build does not use.`,
  maybe: (copy: string, them: string): string =>
    `The source of ${copy} could not be worked out, so it may take ${them} into the image.`,
};

/** `own` is the path of a file, relative to the context. */
function reachOfFile(probe: Probe, copies: readonly Copy[], own: string): PathReach {
  const takenBy = (source: string): string | undefined => {
    const [plain] = source.split(SPECIAL, 1);
    if (!own.startsWith(plain)) return undefined;
    if (plain !== source) return ancestors(own).findLast((each) => probe.covers(lineForSource(source), each));
    return !source || own === source || own[source.length] === '/' ? source : undefined;
  };
  const takes = ({ source = '', excludes }: Copy): boolean => {
    // `--exclude` patterns are relative to the folder that is copied or, for a single file, to that file's folder.
    const taken = takenBy(source);
    if (taken === undefined) return false;
    const inside = taken === own ? basename(own) : own.slice(taken.length).replace(/^\//, '');
    return excludes.findLast((pattern) => probe.covers(pattern, inside))?.startsWith('!') ?? true;
  };
  const known = copies.filter((copy) => copy.source !== undefined && takes(copy));
  const sure = known.find(({ isBuilt }) => isBuilt);
  const copy = sure ?? copies.find(({ source, isBuilt }) => source === undefined && isBuilt) ?? known.at(0);
  if (!copy) return { isTaken: 'no', inWords: (them) => `No COPY, ADD or bind mount takes ${them} into the image.` };
  const { verb, at, isBuilt } = copy;
  const mayBe = isBuilt ? 'maybe' : 'unused';
  const isTaken = sure ? 'yes' : mayBe;
  return { isTaken, at, inWords: (them, root) => SENTENCES[isTaken](`${verb} at ${locationInWords(root, at)}`, them) };
}

export function reachOfBuild(run: Run, reader: Reader): Reach | undefined {
  const copies = copiesOf(run);
  if (!copies) return undefined;
  const probe = new Probe(reader, docker, { mode: '' });
  return {
    first: copies.at(0)?.at,
    of: (path, isFolder) => reachOfFile(probe, copies, relative(run.folder, isFolder ? newFileIn(path) : path)),
  };
}
