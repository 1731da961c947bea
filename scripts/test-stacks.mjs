import { projectRoot, stacksRoot } from './setup/project-root.mjs';
import { runTests } from './setup/run-tests.mjs';

await runTests([projectRoot, stacksRoot], ['--root', stacksRoot, ...process.argv.slice(2)]);
