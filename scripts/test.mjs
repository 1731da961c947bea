import { projectRoot } from './setup/project-root.mjs';
import { runTests } from './setup/run-tests.mjs';

await runTests([projectRoot], process.argv.slice(2));
