// Tests, examples and templates hold odd files on purpose.
import { basename, relative, segments } from '../text/paths';
import { isDependency, isThirdParty } from './names';
import { type Problem, repairsOf } from './problem';
import { guess } from './rewrites';

const SUITE =
  /^(?:__)?(?:tests?|specs?|e2e|cypress|playwright|testing|test-?suite|(?:integration|unit)[-_]?tests?)(?:__)?$/i;
const SUITE_AT_TOP = /^(?:integration|unit|acceptance|functional|regress(?:ion)?)$/;
const DATA =
  /^[._]*(?:t|fixtures?|test[-_]?(?:data|files|cases|apps?)|mocks?|snapshots|examples?|samples?|demos?|playgrounds?|(?:micro)?bench(?:es|marks?)?)_*$/i;
/** As in `grpc-quickstart`, `App.Tests`, `test-certs` and `androidTest`. */
const NAMED_FOR_TESTS =
  /[-_.](?:tests?|fixtures?|examples?|samples?|quickstarts?)$|^(?:tests?|e2e)[-_]|[a-z]Tests?$|\.Tests?$/;
/** As in `testutil` and `client-testkit`. */
const TEST_GEAR =
  /(?:^|[-_.])test(?:kit|utils?|lib|helpers?|support|bed|env|server|client|ca|certs?|keys?|keystore|pki)(?:[-_.\d]|$)/i;
/** Go names a package of test helpers as `httptest` is named. The rest are English words. */
const JOINED_WITH_TEST = /^(?!(?:la|con|at|pro|de|grea|fas|hot|smar|shor|ligh|brigh|fit|cu)test$)[a-z]+test$/;
const INPUTS = /(?:^|\/)(?:__fixtures__|testdata|fixtures)$/;
const HOLDS_PRODUCTS = /^(?:packages|apps|libs|services)$/;
const TEMPLATE_VARIABLE = /\{\{.*\}\}/;
/** As `.env.test`, `test_key.pem` and `localhost.key` are. */
const SECRET_FOR_TESTS = /(?:^|[-_.])(?:test(?:ing|s)?|e2e|benchmark|dummy|fake|snakeoil|localhost)(?:[-_.]|$)/i;

/** Further down, `integration` is as often the code that talks to another service. */
function isSuite(name: string, depth: number): boolean {
  return SUITE.test(name) || (depth === 0 && SUITE_AT_TOP.test(name));
}

function isFixtureFolder(name: string, depth: number, folders: readonly string[]): boolean {
  if (isSuite(name, depth) || DATA.test(name) || TEMPLATE_VARIABLE.test(name)) return true;
  // `packages/test-utils` is a product that helps with tests.
  const isProduct = depth === 1 && HOLDS_PRODUCTS.test(folders[0]);
  return !isProduct && [NAMED_FOR_TESTS, TEST_GEAR, JOINED_WITH_TEST].some((pattern) => pattern.test(name));
}

/** `path` is relative to the project. A folder's must end in a slash. */
export function isTestData(path: string): boolean {
  return path.split('/').slice(0, -1).some(isFixtureFolder);
}

/** Stricter than `isTestData`, as a project may well publish its examples, or a `packages/fixtures`. `folder` is relative. */
export function holdsTestInputs(folder: string): boolean {
  return INPUTS.test(folder) && (basename(folder) !== 'fixtures' || segments(folder).some(isSuite));
}

export function isTestSecret(path: string): boolean {
  return isTestData(path) || SECRET_FOR_TESTS.test(basename(path));
}

/** What a team commits for CI or a development container serves that alone. */
export function isInDevelopmentSetUp(path: string): boolean {
  return /(?:^|\/)(?:\.github|\.?ci|\.circleci|\.devcontainer)\//.test(path);
}

/** A run among tests or examples may be broken on purpose. Both paths are absolute. */
export function isFixture(project: string, folder: string): boolean {
  return isTestData(`${relative(project, folder)}/`);
}

/** A rule file directly in a test suite's folder is there to hide the suite's output, and is no fixture. */
export function isFixtureRuleFile(path: string): boolean {
  const folders = segments(path).slice(0, -1);
  return folders.some(
    (name, index) => isFixtureFolder(name, index, folders) && !(index === folders.length - 1 && isSuite(name, index)),
  );
}

/** It came with a copy of another project, and the next update would undo any repair. One directly in `vendor` is the team's. */
export function isCopiedRuleFile(path: string): boolean {
  const folder = segments(path).slice(0, -1).join('/');
  return isDependency(folder) || isThirdParty(folder);
}

/** A fault of a fixture may be its very point. So it is only noted, a mere slip is not, and `--fix` leaves both. */
export function asInFixture(problem: Problem): Problem[] {
  // Tracked files are weighed one by one, wherever the rule stands.
  if (problem.code === 'tracked') return [problem];
  if (problem.severity === 'info') return [];
  const { repairs } = problem;
  const asGuesses = (): ReturnType<typeof repairsOf> => repairsOf(problem).map((each) => guess(each));
  return [{ ...problem, severity: 'info', repairs: repairs && asGuesses }];
}
