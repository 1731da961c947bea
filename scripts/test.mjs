// Runs on a fresh clone: whatever needs a package is imported only after the install.
import { installIfNeeded } from './setup/install-if-needed.mjs';
import { runNode, runWithoutWarnings } from './setup/run-command.mjs';

try {
  installIfNeeded();
  const { getBrowser } = await import('./setup/get-browser.mjs');
  const env = { ...process.env, CHROME_PATH: getBrowser() };
  // Node's own notices of deprecation depend on its version, not on this project.
  runWithoutWarnings(['--no-deprecation', 'scripts/build.mjs']);
  runNode(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)], { env });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
