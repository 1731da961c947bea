import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { launchBrowser, LOOPBACK_ONLY } from '../scripts/browser/launch-browser.mjs';
import { serveBuild } from '../scripts/browser/serve-fixture.mjs';
import { requireBrowser } from '../scripts/setup/find-browser.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';

const FLAGS = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];

/** Playwright is itself an inspector, so this one is started by hand. */
function openAlone(url) {
  const profile = mkdtempSync(join(tmpdir(), 'pubscope-bench-'));
  const quiet = [
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    LOOPBACK_ONLY,
  ];
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const args = ['--headless', `--user-data-dir=${profile}`, ...FLAGS, ...quiet, ...asRoot, url];
  const child = spawn(requireBrowser(), args, { stdio: ['ignore', 'ignore', 'pipe'] });
  // Its other processes share the pipe, so this waits for them too.
  const exit = once(child.stderr.resume(), 'close');
  return {
    exit,
    async close() {
      child.kill();
      await exit;
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}

/** Turns on the domains that an open DevTools window does, which make a stack cost more. Returns the session. */
export async function attachInspector(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Runtime.enable');
  await session.send('Debugger.enable');
  await session.send('Debugger.setAsyncCallStackDepth', { maxDepth: 32 });
  return session;
}

async function openInspected(url) {
  const { context, page, close } = await launchBrowser({ extension: null, args: FLAGS });
  await attachInspector(page);
  await page.goto(url, { waitUntil: 'commit' });
  return { exit: once(context, 'close'), close };
}

/** Runs one of the measurements in bench/page/ on `input`, minified, in a new browser. Resolves to what it returns. */
export async function inChromium(measurement, { inspector = false, alias, input = null } = {}) {
  let report;
  const reported = new Promise((resolve) => (report = resolve));
  const server = await serveBuild(join(projectRoot, 'bench', 'page'), {
    alias,
    intercept(request, response) {
      if (request.method !== 'POST') return false;
      report(text(request).finally(() => response.end()));
      return true;
    },
  });
  const url = `${server.url}?${measurement}#${encodeURIComponent(JSON.stringify(input))}`;
  const browser = await (inspector ? openInspected : openAlone)(url);
  try {
    const gone = browser.exit.then(() => '{"error":"the browser closed"}');
    const { result, error } = JSON.parse(await Promise.race([reported, gone]));
    if (error) throw new Error(`The ${measurement} benchmark failed: ${error}`);
    return result;
  } finally {
    await browser.close();
    await server.close();
  }
}
