// Which of a Dockerfile's copies takes a path of the context into the build.
import { docker } from './dialect';
import { newFileIn } from '../../core/lines/synthetic-paths';
import type { Reader } from '../../core/lines/reader';
import { Probe } from '../../core/lines/probe';
import type { Reach } from '../../checks/runs/leaks';
import type { Copy, Run } from '../../runs/run';
import { ancestors, basename, relative } from '../../core/text/paths';

/** A source is matched as a line of .dockerignore is, but may start with a `#` or a `!`. */
export function lineForSource(source: string): string {
  return source.replace(/^[#!]/, '\\$&');
}

/** Without these signs, a source names one path. */
const SPECIAL = /[*?[\]\\!^\s]/;

export function reachOf(reader: Reader, { folder, copies = [] }: Run, path: string, isFolder = false): Reach {
  const probe = new Probe(reader, docker, { mode: '' });
  const own = relative(folder, isFolder ? newFileIn(path) : path);
  const takenBy = (source: string): string | undefined => {
    const [plain] = source.split(SPECIAL, 1);
    if (!own.startsWith(plain)) return undefined;
    if (plain !== source) return ancestors(own).findLast((each) => probe.covers(lineForSource(source), each));
    return !source || own === source || own[source.length] === '/' ? source : undefined;
  };
  const takes = ({ source = '', excludes }: Copy): boolean => {
    // Exclusions are relative to the folder that is copied, or to the one that a single file is in.
    const taken = takenBy(source);
    if (taken === undefined) return false;
    const inside = taken === own ? basename(own) : own.slice(taken.length).replace(/^\//, '');
    return excludes.findLast((pattern) => probe.covers(pattern, inside))?.startsWith('!') ?? true;
  };
  const known = copies.filter((copy) => copy.source !== undefined && takes(copy));
  const sure = known.find(({ isBuilt }) => isBuilt);
  const copy = sure ?? copies.find(({ source, isBuilt }) => source === undefined && isBuilt) ?? known.at(0);
  return copy && { copy, isSure: !!sure };
}
