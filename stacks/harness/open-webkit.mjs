import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { requireWebKit } from '../../scripts/setup/get-webkit.mjs';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** WebKitGTK over plain WebDriver, for the length of one test. Returns `{ goto, evaluate }`. */
export async function openWebKit() {
  requireWebKit();
  const port = await freePort();
  // In a group of its own, so that the display, the driver and the browser end together.
  const driver = spawn('xvfb-run', ['--auto-servernum', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
  });
  onTestFinished(() => {
    if (driver.exitCode === null) process.kill(-Number(driver.pid));
  });

  async function send(path, body) {
    const request = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit refused ${path}: ${value.error} ${value.message}`);
    return value;
  }

  await vi.waitFor(() => send('/status'), { timeout: 30_000 });
  const { sessionId } = await send('/session', { capabilities: {} });
  return {
    goto: (url) => send(`/session/${sessionId}/url`, { url }),
    /** Awaits the expression's value. */
    evaluate: (expression) =>
      send(`/session/${sessionId}/execute/sync`, { script: `return ${expression}`, args: [] }),
  };
}
