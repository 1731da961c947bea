import { once } from 'node:events';
import { startCli } from '../../e2e/harness/run-cli.mjs';

/** Collects a stream's text. `find(pattern)` resolves to the first match, once there is one. */
function watchText(stream) {
  let text = '';
  stream.setEncoding('utf8').on('data', (chunk) => (text += chunk));
  const closed = once(stream, 'close');
  return {
    text: () => text,
    async find(pattern) {
      while (!pattern.test(text)) {
        if (stream.closed) throw new Error(`Nothing matched ${pattern} in:\n${text}`);
        await Promise.race([once(stream, 'data'), closed]);
      }
      return pattern.exec(text)[0];
    },
  };
}

/**
 * Starts `pubscope run` with its viewer, and never a desktop's browser or editor. Returns
 * `{ url, child, stdout, stderr, exit, kill }`, where `exit` is a promise of the exit code.
 */
export async function runLive(args, { cwd, env } = {}) {
  const child = startCli(['run', ...args], {
    cwd,
    env: { ...process.env, BROWSER: 'none', LAUNCH_EDITOR: 'false', ...env },
    // A group of its own, so that the program is killed with it.
    detached: true,
  });
  const exit = once(child, 'close').then(([code]) => code);
  const [stdout, stderr] = [watchText(child.stdout), watchText(child.stderr)];
  async function kill() {
    if (child.exitCode === null && child.signalCode === null) process.kill(-Number(child.pid), 'SIGKILL');
    await exit;
  }
  const url = await stderr.find(/http:\/\/127\.0\.0\.1:\d+\/\?token=\w+(?=\s)/);
  return { url, child, stdout, stderr, exit, kill };
}
