// What the tests use of src/service and src/cli.
export { Progress } from '../../src/cli/progress';
export { Channel } from '../../src/service/channel';
export { documentCounts } from '../../src/service/counts';
export { extraBreaksIn } from '../../src/service/document-text';
export { projectProblems } from '../../src/service/problems';
export { summarise } from '../../src/service/runs';
export { type Service } from '../../src/service/service';
