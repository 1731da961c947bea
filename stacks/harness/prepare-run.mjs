import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, stacksRoot } from '../../scripts/setup/project-root.mjs';

const remove = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

export const appPath = (app, ...path) => join(stacksRoot, 'apps', app, ...path);

/** Where this run keeps an app's build: beside the sources, so that the map's relative paths are the usual ones. */
export function buildPath(app) {
  const run = process.env.PUBSCOPE_STACKS_RUN;
  if (run === undefined) throw new Error('prepareRun() has not been called. Use `npm run test:stacks`.');
  return appPath(app, `.build-${run}`);
}

/**
 * Begins a run of tests or benchmarks: installs the built package for stacks/ and the Backbone app's library for that
 * app, and names the run for the processes that share its builds. Returns a function that removes those.
 */
export default function prepareRun() {
  const installed = join(stacksRoot, 'node_modules', 'pubscope');
  remove(installed);
  for (const path of ['package.json', 'dist', 'export', 'off', 'otel', 'panel']) {
    cpSync(join(projectRoot, path), join(installed, path), { recursive: true });
  }
  const library = appPath('backbone', 'node_modules', 'page-blocks');
  remove(library);
  cpSync(appPath('backbone', 'packages', 'page-blocks'), library, { recursive: true });
  process.env.PUBSCOPE_STACKS_RUN = String(process.pid);
  return () => {
    for (const app of readdirSync(join(stacksRoot, 'apps'))) remove(buildPath(app));
  };
}
