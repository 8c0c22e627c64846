// What the tests use of src/core: text, the engine, syntaxes and lines.
export { countLines } from '../../src/core/engine/counts';
export { groupFiles, Grouping, type Survey } from '../../src/core/engine/grouping';
export { labelColumn, labeller, shortLabel, toneOf } from '../../src/core/engine/labels';
export { layOut, type Layout } from '../../src/core/engine/layout';
export { LIMITS, Malformed, NoEntries, Refusal } from '../../src/core/engine/limits';
export { packEdge } from '../../src/core/engine/name-hint';
export { Names } from '../../src/core/engine/names';
export { PathJudge } from '../../src/core/engine/path-steps';
export { ANY_DEPTH, Pattern } from '../../src/core/engine/pattern';
export { patternsOf, rulebook } from '../../src/core/engine/rule';
export { CONFIDENCE, isConfigOnly } from '../../src/core/formats/format';
export { parse } from '../../src/core/formats/parse';
export { meaningOf } from '../../src/core/lines/meaning';
export { Probe } from '../../src/core/lines/probe';
export { Reader } from '../../src/core/lines/reader';
export { ruleForPath } from '../../src/core/lines/spelling';
export { decode, encode, hasStrayBytes, recoveredText } from '../../src/core/text/bytes';
export { inertText, markdownText, number, visible } from '../../src/core/text/display';
export { fieldAt, type Syntax, textsAt } from '../../src/core/text/fields/field';
export { withEntryEdits, withListEntries } from '../../src/core/text/fields/list-edits';
export { appendTo, applyEdits, insertBefore, replaceLine } from '../../src/core/text/line-edits';
export {
  ancestors,
  basename,
  contains,
  dirname,
  fromNative,
  join,
  relative,
  resolve,
  rootOf,
  segments,
  withRootSlash,
} from '../../src/core/text/paths';
