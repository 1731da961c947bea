// Runs on a fresh clone: whatever needs a package is imported only after the install.
import { installIfNeeded } from './install-if-needed.mjs';
import { runNode, runWithoutWarnings } from './run-command.mjs';

/** Installs in each of `roots`, finds a browser, builds, and runs Vitest with `args`. Sets the exit code. */
export async function runTests(roots, args) {
  try {
    for (const root of roots) installIfNeeded(root);
    const { getBrowser } = await import('./get-browser.mjs');
    const env = { ...process.env, CHROME_PATH: getBrowser() };
    // Node's own notices of deprecation depend on its version, not on this project.
    runWithoutWarnings(['--no-deprecation', 'scripts/build.mjs']);
    runNode(['node_modules/vitest/vitest.mjs', 'run', ...args], { env });
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
