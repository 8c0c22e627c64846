// Recognises the folders of tests, examples and templates, which hold odd files on purpose.
import { basename, relative, segments } from '../core/text/paths';

const SUITE =
  /^(?:__)?(?:tests?|specs?|e2e|cypress|playwright|testing|test-?suites?|(?:integration|unit|functional|acceptance|e2e|android)[-_]?tests?)(?:__)?$/i;
const TEST_DATA_OR_EXAMPLES =
  /^[._]*(?:t|fixtures?|test[-_]?(?:data|files|cases|apps?|fixtures|resources|assets|certs|keys)|examples?|samples?)_*$/i;
const SUITE_AT_TOP = /^(?:integration|unit|acceptance|functional|regress(?:ion)?)$/;
const MOCKS_AND_BENCHMARKS = /^[._]*(?:mocks?|snapshots|playgrounds?|(?:micro)?bench(?:es|marks?)?)_*$/i;
/** As in `grpc-quickstart`, `App.Tests`, `test-server` and `commonTest`. */
const NAMED_FOR_TESTS =
  /[-_.](?:tests?|fixtures?|examples?|samples?|quickstarts?)$|^(?:tests?|e2e)[-_]|[a-z]Tests?$|\.Tests?$/;
/** As in `testutil` and `client-testkit`. */
const TEST_HELPERS = /(?:^|[-_.])test(?:kit|utils?|lib|helpers?|support|bed)(?:[-_.\d]|$)/i;
const TEMPLATE_VARIABLE = /\{\{.*\}\}/;
const INPUTS = /(?:^|\/)(?:__fixtures__|testdata|fixtures)$/;
const HOLDS_PRODUCTS = /^(?:packages|apps|libs|services)$/;

/** Further down, `integration` is as often the code that talks to another service. */
function isSuite(name: string, depth: number): boolean {
  return SUITE.test(name) || (depth === 0 && SUITE_AT_TOP.test(name));
}

function isFixtureFolder(name: string, depth: number, folders: readonly string[]): boolean {
  if (
    isSuite(name, depth) ||
    [TEST_DATA_OR_EXAMPLES, MOCKS_AND_BENCHMARKS, TEMPLATE_VARIABLE].some((each) => each.test(name))
  )
    return true;
  // `packages/test-utils` is a product that helps with tests.
  const isProduct = depth === 1 && HOLDS_PRODUCTS.test(folders[0]);
  return !isProduct && (NAMED_FOR_TESTS.test(name) || TEST_HELPERS.test(name));
}

/** Whether a folder is a fixture, whose rules and runs may be broken on purpose. Both paths are absolute. */
export function isFixture(project: string, folder: string): boolean {
  return segments(relative(project, folder)).some(isFixtureFolder);
}

/**
 * Stricter than `isFixture`, for secrets: a whole folder name must say so, as a playground or a `load-test` may well talk to
 * a real service. Both paths are absolute.
 */
export function isAmongTestsOrExamples(project: string, folder: string): boolean {
  return segments(relative(project, folder)).some((name) => SUITE.test(name) || TEST_DATA_OR_EXAMPLES.test(name));
}

/**
 * Whether only tests read what lies in a folder. By contrast, a project may publish its examples or a
 * `packages/fixtures`. `folder` is relative.
 */
export function holdsTestInputs(folder: string): boolean {
  return INPUTS.test(folder) && (basename(folder) !== 'fixtures' || segments(folder).some(isSuite));
}

/** A rule file directly in a test suite's folder is there to hide the suite's output, and is no fixture. `path` is relative. */
export function isFixtureRuleFile(path: string): boolean {
  const folders = segments(path).slice(0, -1);
  return folders.some(
    (name, index) => isFixtureFolder(name, index, folders) && !(index === folders.length - 1 && isSuite(name, index)),
  );
}
