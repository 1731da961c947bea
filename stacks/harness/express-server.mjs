import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { appPath } from './prepare-run.mjs';

/**
 * Starts the express app in a process of its own. `tracing` is `untraced`, `default` or `thin`. Returns
 * `{ url, stop, kill }`, where `stop()` ends the server gently and resolves to its trace, if it has one.
 */
export async function startExpress(tracing = 'default') {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-express-'));
  const traceFile = join(folder, 'trace.json');
  const traced = tracing !== 'untraced';
  const imports = traced ? ['--import', pathToFileURL(appPath('express', 'src', 'tracing.js')).href] : [];
  const child = spawn(process.execPath, [...imports, 'src/server.js'], {
    cwd: appPath('express'),
    env: {
      ...process.env,
      NODE_ENV: 'production',
      PORT: '0',
      TRACE_FILE: traceFile,
      THIN: tracing === 'thin' ? '1' : undefined,
    },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');

  async function kill() {
    child.kill('SIGKILL');
    await exit;
    rmSync(folder, { recursive: true, force: true });
  }
  async function stop() {
    child.kill('SIGTERM');
    try {
      const [code, signal] = await exit;
      if (code !== 0) throw new Error(`The express app ended with ${signal ?? `exit code ${code}`}.`);
      return traced ? JSON.parse(readFileSync(traceFile, 'utf8')) : undefined;
    } finally {
      await kill();
    }
  }

  for await (const line of createInterface(child.stdout)) {
    if (line.startsWith('Listening on ')) return { url: line.split(' ').at(-1), stop, kill };
  }
  await kill();
  throw new Error('The express app ended before it listened.');
}
