import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';

// The install and the build that come first in `npm start` have been done, and other tests use their output.
const SHOW_DEMO = `import { showDemo } from './scripts/start/show-demo.mjs'; await showDemo();`;

test.runIf(process.platform === 'linux').each([
  ['no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }, 'there is no display'],
  ['a browser that does not start', { DISPLAY: ':0', CHROME_PATH: '/bin/false' }, '/bin/false'],
])('with %s, npm start says so and serves the demo with the panel in the page', async (_, env, reason) => {
  const child = spawn(process.execPath, ['--input-type=module', '-e', SHOW_DEMO], {
    cwd: projectRoot,
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output).toContain('Press Ctrl+C');
  expect(output).toMatch(new RegExp(`No browser was opened: .*${reason}`));
  const [url] = /http:\/\/127\.0\.0\.1:\d+\/\?panel/.exec(output);
  expect(await (await fetch(url)).text()).toContain('Fund Desk');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
