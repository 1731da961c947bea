import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildFixture, serveDev } from '../../scripts/browser/serve-fixture.mjs';
import { serveStatic } from '../../scripts/browser/static-server.mjs';
import { stacksRoot } from '../../scripts/setup/project-root.mjs';
import { appPath, buildPath } from './prepare-run.mjs';

/**
 * Serves a browser app of stacks/apps/. `form` is `development`, or `build`: minified, with maps, and built once
 * in a run. Returns `{ url, close }`. The query `?untraced` leaves tracing out, and `?thin` thins.
 */
export async function serveApp(app, form = 'build') {
  if (form === 'development') return serveDev(appPath(app), { allow: [join(stacksRoot, 'node_modules')] });
  if (form !== 'build') throw new Error(`An app is served as development or build, not as ${form}.`);
  const folder = buildPath(app);
  if (!existsSync(folder)) await buildWhole(app, folder);
  return serveStatic(folder);
}

/** Another file's tests may be building or serving the same app, so the folder appears whole and is never replaced. */
async function buildWhole(app, folder) {
  const draft = mkdtempSync(`${folder}-draft-`);
  try {
    await buildFixture(appPath(app), draft);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
