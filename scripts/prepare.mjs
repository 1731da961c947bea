// `npm pack` and `npm install path/to/checkout` run this on a fresh clone too, and install nothing there first.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installForStart } from './setup/install-if-needed.mjs';
import { projectRoot } from './setup/project-root.mjs';

// npm 10 packs with this script even under `--ignore-scripts`, and a build would replace a dist/ that is in use.
if (process.env.npm_config_ignore_scripts === 'true' && existsSync(join(projectRoot, 'dist')))
  process.exit(0);

// Asking npm's record instead would replace an install that another package manager has just made.
if (!existsSync(join(projectRoot, 'node_modules/vite'))) installForStart();
await import('./build.mjs');
