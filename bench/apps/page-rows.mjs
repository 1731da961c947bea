import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { launchBrowser } from '../../scripts/browser/launch-browser.mjs';
import { appPath } from '../../stacks/harness/prepare-run.mjs';
import { serveWithPlugin, withoutTracing } from '../../stacks/harness/serve-with-plugin.mjs';
import { attachInspector } from '../in-chromium.mjs';
import { atMost, median, medianRatio } from '../table.mjs';
import { describeKept } from './own-publishes.mjs';
import { reportProfile, SAMPLING } from './profile.mjs';

const ROUNDS = 9;
const PAUSE_MS = 2000;
const LOAD_TIMEOUT_MS = 120_000;

async function bundleProbe() {
  const entry = fileURLToPath(new URL('page-probe.js', import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false });
  return `${outputFiles[0].text}\n//# sourceURL=page-probe.js`;
}

/** Uses the bare mouse, since a locator's click runs checks in the page that would fill a profile. */
async function clickAction(page, button) {
  const { x, y, width, height } = await page.locator(button).boundingBox();
  return async () => {
    await page.mouse.click(x + width / 2, y + height / 2);
    return page.evaluate('probe.takeClickTime()');
  };
}

/** Opens the app in a tab and a process of its own. `act()` does one action, and resolves to its milliseconds. */
async function openPage(context, url, { path = '', isUp, button }) {
  const page = await context.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  const session = await attachInspector(page);
  await page.addInitScript(await bundleProbe());
  await page.goto(url + path, { timeout: LOAD_TIMEOUT_MS });
  await page.waitForFunction(isUp, undefined, { timeout: LOAD_TIMEOUT_MS });
  await page.evaluate('probe.start()');
  return {
    session,
    act: button ? await clickAction(page, button) : () => page.evaluate('probe.timeFrame()'),
    count() {
      if (errors.length > 0) throw new AggregateError(errors, `The app at ${url} threw.`);
      return page.evaluate('probe.count()');
    },
  };
}

/** Returns the times of each page. One page acts in the middle of the other's pause. */
async function takeTurns(pages, rounds) {
  const times = pages.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, page] of pages.entries()) {
      await sleep(PAUSE_MS / pages.length);
      times[index].push(await page.act());
    }
  }
  return times;
}

async function profilePage(name, page, rounds) {
  await page.session.send('Profiler.enable');
  await page.session.send('Profiler.setSamplingInterval', SAMPLING);
  await page.session.send('Profiler.start');
  await takeTurns([page], rounds);
  reportProfile(name, (await page.session.send('Profiler.stop')).profile);
  return [];
}

async function comparePages({ title, target }, plain, traced, rounds) {
  const [plainTimes, tracedTimes] = await takeTurns([plain, traced], rounds);
  if ((await plain.count()).kept.length > 0) throw new Error('The untraced page recorded publishes.');
  const { made, kept } = await traced.count();
  return [
    {
      title,
      untraced: `${median(plainTimes).toFixed(2)} ms`,
      traced: `${median(tracedTimes).toFixed(2)} ms`,
      result: atMost(medianRatio(tracedTimes, plainTimes), target),
      own: describeKept(made, kept),
      kept: kept.length,
    },
  ];
}

/** Compares an app under the plugin's defaults with the same app under no plugin, or profiles the former. */
export async function measurePage(row, { name, rounds = ROUNDS, profile }) {
  const browser = await launchBrowser({ extension: null });
  const servers = [];
  async function open(pluginOptions) {
    const server = await serveWithPlugin(appPath(row.app), pluginOptions, { plugins: [withoutTracing] });
    servers.push(server);
    return openPage(browser.context, server.url, row);
  }
  try {
    const traced = await open({});
    const plain = profile ? undefined : await open(null);
    // The first action mostly compiles code, so it is not timed.
    await takeTurns(plain ? [plain, traced] : [traced], 1);
    return await (plain ? comparePages(row, plain, traced, rounds) : profilePage(name, traced, rounds));
  } finally {
    await browser.close();
    for (const server of servers) await server.close();
  }
}
