import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { FUND_APP, positionOf, writeProject } from '../../trace/source/testing/fund-app.ts';
import { serveStatic } from '../../scripts/browser/static-server.mjs';

export const CHUNK = 'check out (é)';

/** The fund app on the real library, with one module that is loaded on demand. */
export const APP = {
  ...FUND_APP,
  bus: `export { TracedEvent as Bus } from 'pubscope';\n`,
  entry: `import './main';\nimport('./${CHUNK}');\n`,
  [CHUNK]: `import { FundAddedEvent } from './events';

class Checkout {
  pay(event) {
    event.publish('paid');
  }
}

new Checkout().pay(new FundAddedEvent());
`,
};

export const pageWith = (script, type = 'module') =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script type="${type}" src="${script}"></script>`;

/** A temporary project with these files, and the built package installed in it. */
export function writeWithLibrary(files) {
  const root = writeProject(files);
  const scripts = readdirSync(join(projectRoot, 'dist')).filter((name) => /\.m?js$/.test(name));
  for (const path of ['package.json', 'dist/cjs', ...scripts.map((name) => `dist/${name}`)]) {
    cpSync(join(projectRoot, path), join(root, 'node_modules/pubscope', path), { recursive: true });
  }
  return root;
}

export function writeApp(extension, files) {
  const sources = Object.entries(APP).map(([name, text]) => [`src/${name}.${extension}`, text]);
  return writeWithLibrary({ ...Object.fromEntries(sources), ...files });
}

/** `serveStatic`, until the test ends. */
export async function serveForTest(root, intercept) {
  const server = await serveStatic(root, { intercept });
  onTestFinished(() => server.close());
  const requestsFor = (path) => server.requests.filter(({ url }) => url.split('?')[0].endsWith(path));
  return { ...server, requestsFor };
}

/** What `sitesIn` must give for the app, from its text alone. */
export function appSites(extension) {
  const at = (module, needle, name) => ({
    name,
    file: `src/${module}.${extension}`,
    ...positionOf(APP[module], needle),
    mapped: true,
  });
  return {
    publishes: [
      { event: 'LoginEvent', ...at('main', 'publish(', 'AddFundPresenter.addFund') },
      { event: 'FundAddedEvent', ...at(CHUNK, 'publish(', 'Checkout.pay') },
    ],
    subscriptions: [
      { subscriber: 'ActivityPresenter.onFundAdded', ...at('main', 'subscribe(', 'ActivityPresenter.start') },
    ],
  };
}

/** Each publish and subscription of a trace, joined with its site. */
export const sitesIn = ({ publishes, subscriptions, sites }) => ({
  publishes: publishes.map(({ event, site }) => ({ event, ...sites[site] })),
  subscriptions: subscriptions.map(({ name, site }) => ({ subscriber: name, ...sites[site] })),
});
