// `npm pack` and `npm install path/to/checkout` run this on a fresh clone too, and install nothing there first.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installForStart } from './setup/install-if-needed.mjs';
import { projectRoot } from './setup/project-root.mjs';

// Asking npm's record instead would replace an install that another package manager has just made.
if (!existsSync(join(projectRoot, 'node_modules/vite'))) installForStart();
await import('./build.mjs');
