/** What a context is, by the script that it was started with. A worker thread learns that only after its preloads. */
import type { Cluster } from 'node:cluster';
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { isMainThread } from 'node:worker_threads';

/** Packages whose own scripts start or compile a program, and are no part of it. */
const LAUNCHERS = [
  'npm corepack yarn pnpm tsx esbuild nodemon cross-env dotenv-cli env-cmd concurrently npm-run-all npm-run-all2',
  'turbo typescript tsc-watch c8 @nestjs/cli @dotenvx/dotenvx',
].flatMap((names) => names.split(' '));
const IN_LAUNCHER = new RegExp(`/(?:node_modules|nodejs)/(?:${LAUNCHERS.join('|')})/(?!.*node_modules/)`);
/** These are also installed as lone files. */
const LAUNCHER_FILE = /\/(?:np[mx]-cli|pnp[mx]|yarn(?:-[\d.]+)?)\.[cm]?js$/;
/** These run the program in their own process. */
const RUNNER = /\/node_modules\/ts-node\/dist\/bin[\w-]*\.js$/;

function scriptPath(): string {
  const script = process.argv[1] ?? '';
  try {
    return realpathSync(script).replaceAll('\\', '/');
  } catch {
    return script;
  }
}

export const isLaunchersFile = (path: string): boolean => IN_LAUNCHER.test(path.replaceAll('\\', '/'));

export function isLauncher(): boolean {
  const isWatcher = process.execArgv.includes('--watch') && !process.env.WATCH_REPORT_DEPENDENCIES;
  const path = scriptPath();
  return isWatcher || isLaunchersFile(path) || LAUNCHER_FILE.test(path);
}

/** As `server.js`, `cluster worker server.js` or `thread resize.js`. It holds no id, so it is the same in two traces. */
export function contextName(): string {
  const given = process.argv.slice(RUNNER.test(scriptPath()) ? 2 : 1).find((each) => !each.startsWith('-'));
  const isEvaluated = process.execArgv.some((flag) => /^(-e|-p|-pe|--eval|--print)(=|$)/.test(flag));
  const script = given === undefined || (isMainThread && isEvaluated) ? 'node' : basename(given).slice(0, 40);
  if (!isMainThread) return `thread ${script}`;
  // Only a process with a channel can be one, and the others need not load the module.
  const isClusterWorker =
    process.send !== undefined && (process.getBuiltinModule('node:cluster') as unknown as Cluster).isWorker;
  return isClusterWorker ? `cluster worker ${script}` : script;
}
