import { installFirefoxIfPossible } from './setup/get-firefox.mjs';
import { installWebKitIfPossible } from './setup/get-webkit.mjs';
import { projectRoot, stacksRoot } from './setup/project-root.mjs';
import { runTests } from './setup/run-tests.mjs';

// Where one cannot be installed, the test that needs it fails and says what is missing.
installWebKitIfPossible();
installFirefoxIfPossible();
await runTests([projectRoot, stacksRoot], ['--root', stacksRoot, ...process.argv.slice(2)]);
