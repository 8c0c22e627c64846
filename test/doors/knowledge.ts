// What the tests use of the layers that know paths, runs, checks, tools and the policy.
export { isGraver, SEVERITIES, type Severity } from '../../src/checks/shared/codes';
export { explanationOf } from '../../src/checks/shared/explanations';
export { textAfter } from '../../src/checks/shared/fix';
export { fixesOf, type Problem } from '../../src/checks/shared/problem';
export { type Remedy } from '../../src/checks/shared/remedy';
export { CONTENT_BYTES, contentOf, isSecretContent } from '../../src/paths/secrets/content';
export { withAccepted } from '../../src/policy/add-entries';
export { ALL_CHECKS, CODES, infoOf, isCode } from '../../src/policy/registry';
export { type Run, titleOf } from '../../src/runs/run';
export { copiesOf } from '../../src/tools/docker/build';
export { ALL_FORMATS, formatCalled, formatOfPath, FORMATS, formatWithId } from '../../src/tools/registry';
