import { join } from 'node:path';
import { launchBrowser } from '../../scripts/browser/launch-browser.mjs';
import { serveBuild } from '../../scripts/browser/serve-fixture.mjs';
import { appPath } from '../../stacks/harness/prepare-run.mjs';
import { serveApp } from '../../stacks/harness/serve-app.mjs';
import { attachInspector } from '../in-chromium.mjs';
import { bundleProbe } from './bundle-probe.mjs';

const IS_UP = { bpmn: 'window.editor', phaser: `window.game?.scene.isActive('play')` };

/** Opens the app once for each of `tracings`, each in a tab and a process of its own. */
export async function openPageCases({ row, app, tracings, readable, folder, defer }) {
  const server = await (readable ? serveBuild(appPath(app), { minify: false }) : serveApp(app));
  defer(server.close);
  const { context, close } = await launchBrowser({ extension: null });
  defer(close);
  const path = await bundleProbe('page-probe.js', join(folder, 'page-probe.js'));

  const cases = {};
  for (const tracing of tracings) {
    const page = await context.newPage();
    page.once('pageerror', (error) => console.error(`${app}, ${tracing}: ${error.message}`));
    const session = await attachInspector(page);
    await page.goto(`${server.url}?${tracing}`);
    await page.waitForFunction(`Boolean(${IS_UP[app]})`);
    await page.addScriptTag({ path, type: 'module' });
    await page.waitForFunction('Boolean(window.startProbe)');
    const probe = await page.evaluateHandle((name) => window.startProbe(name), row);
    cases[tracing] = {
      round: () => probe.evaluate((it) => it.round()),
      count: () => probe.evaluate((it) => it.count()),
      inspect: (method, params) => session.send(method, params),
    };
  }
  return cases;
}
