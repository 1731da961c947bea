import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { poll, serveStatic } from '../../e2e/harness/index.mjs';
import { env, installed, scratchProject } from './scratch-project.mjs';

const OFFLINE = { NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1' };

/** Source text for the settings that every test's next.config.js needs. */
export const BASE_CONFIG = `{
  ...(!require('next/package.json').version.startsWith('15.') && { agentRules: false, experimental: { agentUpgrade: false } }),
  outputFileTracingRoot: ${JSON.stringify(installed('../..'))},
}`;

/** A project on Next.js 15 or 16 that lasts for one test. `bundler` is `turbopack` or `webpack`. */
export function nextProject(files, major = 16) {
  const app = scratchProject({ 'jsconfig.json': '{}', ...files });
  const { folder } = app;
  // It is in JavaScript, which a tsconfig.json would make Next.js doubt.
  rmSync(join(folder, 'tsconfig.json'));
  let next = installed('next');
  if (major === 15) {
    // Next.js requires itself by name, so the alias has to be given that name.
    next = join(folder, 'node_modules/next');
    mkdirSync(join(folder, 'node_modules'));
    execFileSync('cp', ['-al', installed('next15'), next]);
  }
  const command = (name, bundler) => [
    join(next, 'dist/bin/next'),
    name,
    ...(major === 15 && bundler === 'webpack' ? [] : [`--${bundler}`]),
  ];
  return {
    folder,
    /** Resolves to `{ code, output }`. */
    build: (bundler, variables) =>
      app.run(command('build', bundler), process.execPath, { ...OFFLINE, ...variables }),
    /** Resolves to `{ url, output(), stop() }`. */
    dev: (bundler, variables) => serve(folder, command('dev', bundler), variables),
  };
}

async function serve(folder, command, variables) {
  // `next dev` asks the registry for its latest version, and takes a 404 in its stride.
  const registry = await serveStatic(join(folder, 'app'));
  onTestFinished(() => registry.close());
  const server = spawn(process.execPath, [...command, '--hostname', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: { ...env, ...OFFLINE, npm_config_registry: registry.url, ...variables },
  });
  const closed = once(server, 'close');
  const stop = async () => {
    server.kill();
    await closed;
  };
  onTestFinished(stop);
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (output += text));
  const url = await poll(
    'next dev to start',
    () => {
      if (!output.includes('Ready')) throw new Error(output);
      return /http:\/\/127\.0\.0\.1:\d+/.exec(output)[0];
    },
    100_000,
  );
  return { url, output: () => output, stop };
}
