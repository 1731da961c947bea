// Runs on a fresh clone: whatever needs a package is imported only after the install.
import { installForStart } from './setup/install-if-needed.mjs';
import { runNode } from './setup/run-command.mjs';

try {
  installForStart();
  runNode(['scripts/build.mjs']);
  const { showDemo } = await import('./start/show-demo.mjs');
  await showDemo();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
