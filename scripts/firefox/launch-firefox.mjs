import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { poll } from '../browser/poll.mjs';
import { requireFirefox } from '../setup/get-firefox.mjs';
import { connectMarionette } from './marionette.mjs';

/** No telemetry, no updates, and no other traffic of Firefox's own. */
const QUIET = {
  'network.dns.disabled': true,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.unified': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'extensions.update.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'dom.push.connection.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.startup.page': 0,
};

/** Whatever `QUIET` misses goes to this proxy, which hangs up. Loopback addresses pass no proxy. */
async function startDeadEnd() {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  const prefs = {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
  };
  return { prefs, close: () => server.close() };
}

/** Headless, in a profile of its own. Returns `{ send, downloads, close }`, where `downloads` is a folder. */
export async function launchFirefox() {
  const program = requireFirefox();
  const profile = mkdtempSync(join(tmpdir(), 'pubscope-firefox-'));
  const downloads = join(profile, 'downloads');
  mkdirSync(downloads);
  const deadEnd = await startDeadEnd();
  const prefs = {
    ...QUIET,
    ...deadEnd.prefs,
    // Any free port, which Firefox writes to MarionetteActivePort.
    'marionette.port': 0,
    'browser.download.folderList': 2,
    'browser.download.dir': downloads,
    'browser.download.alwaysOpenPanel': false,
    // With the back/forward cache, quick navigations can leave the toolbox with a target that is destroyed.
    'browser.sessionhistory.max_total_viewers': 0,
    'devtools.toolbox.footer.height': 620,
  };
  const lines = Object.entries(prefs).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(profile, 'user.js'), lines.join('\n'));

  const flags = ['--headless', '--marionette', '--remote-allow-system-access', '--no-remote'];
  const firefox = spawn(program, [...flags, '--profile', profile, 'about:blank'], {
    stdio: 'ignore',
    env: {
      ...process.env,
      HOME: profile,
      MOZ_CRASHREPORTER_DISABLE: '1',
      MOZ_HEADLESS_WIDTH: '1400',
      MOZ_HEADLESS_HEIGHT: '1000',
    },
  });
  const closed = new Promise((resolve) => firefox.once('close', resolve));
  const stop = () => firefox.kill();
  // It would outlive a test that crashed.
  process.once('exit', stop);
  async function close() {
    process.off('exit', stop);
    stop();
    await closed;
    deadEnd.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }

  try {
    await once(firefox, 'spawn');
    const port = () => Number(readFileSync(join(profile, 'MarionetteActivePort'), 'utf8'));
    const send = await poll('Firefox to start', () => connectMarionette(port()), 90_000);
    await send('WebDriver:NewSession');
    return { send, downloads, close };
  } catch (error) {
    await close();
    throw error;
  }
}
