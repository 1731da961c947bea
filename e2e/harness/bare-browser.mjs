import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtExtension, LOOPBACK_ONLY, removeProfile } from '../../scripts/browser/launch-browser.mjs';
import { requireBrowser } from '../../scripts/setup/find-browser.mjs';

/** Chromium names an unpacked extension by the hash of its path, in the letters a to p. */
const idOf = (path) =>
  createHash('sha256')
    .update(path)
    .digest('hex')
    .slice(0, 32)
    .replace(/./g, (digit) => String.fromCharCode(97 + Number.parseInt(digit, 16)));

/** Chromium with the extension and no Playwright, which attaches to every tab and so turns prerendering off. */
export function launchBareBrowser() {
  const profile = mkdtempSync(join(tmpdir(), 'pubscope-profile-'));
  const extension = realpathSync(builtExtension);
  const switches = ['--headless', '--no-sandbox', '--no-first-run', '--remote-debugging-pipe', LOOPBACK_ONLY];
  const child = spawn(
    requireBrowser(),
    [...switches, `--user-data-dir=${profile}`, `--load-extension=${extension}`, 'about:blank'],
    { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] },
  );
  const exited = once(child, 'exit');
  const waiting = new Map();
  let lastId = 0;
  let unread = '';
  child.stdio[4].setEncoding('utf8').on('data', (text) => {
    const messages = (unread + text).split('\0');
    unread = messages.pop();
    for (const message of messages.map((each) => JSON.parse(each))) waiting.get(message.id)?.(message);
  });
  const send = (method, params, sessionId) =>
    new Promise((resolve, reject) => {
      lastId++;
      waiting.set(lastId, ({ result, error }) =>
        error ? reject(new Error(error.message)) : resolve(result),
      );
      child.stdio[3].write(`${JSON.stringify({ id: lastId, method, params, sessionId })}\0`);
    });
  return {
    extensionOrigin: `chrome-extension://${idOf(extension)}`,
    send,
    async close() {
      child.kill();
      await exited;
      await removeProfile(profile);
    },
  };
}
