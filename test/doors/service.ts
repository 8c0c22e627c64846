// What the tests use of src/service and src/cli.
export { ProgressLine } from '../../src/cli/terminal';
export { Channel } from '../../src/service/channel';
export { documentCounts, extraBreaksIn } from '../../src/service/documents';
export { projectProblems } from '../../src/service/problems';
export { summarise } from '../../src/service/runs';
export { type Service } from '../../src/service/service';
