/** Carries tracing into each child process and worker thread, whatever its flags and environment. */
import childProcess from 'node:child_process';
import { writeFile } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import workerThreads, { type WorkerOptions } from 'node:worker_threads';
import { intercept, interceptConstructor } from '../instrumentation/patch/patch-method.ts';
import { contextId, SPOOL_VARIABLE, terminatedName } from './spool-format.ts';
import { hasPreload, HIDE_VARIABLE, type Tracer } from './launch/traced-environment.ts';
import { type Launch, tracedLaunch } from './launch/traced-launch.ts';
import { isLauncher } from './entry.ts';

interface Options {
  readonly env?: NodeJS.ProcessEnv | undefined;
  readonly cwd?: string | URL | undefined;
  readonly shell?: boolean | string;
}

/** Any other program is given exactly the environment that was made for it. */
const MAY_START_NODE =
  /(?:^|[\s/\\"'])(?:node|nodejs|npm|npx|pnpm|yarn|tsx|ts-node)(?:\.\w+)?(?:$|[\s"'])|\.[cm]?[jt]s\b/;

const mayStartNode = (word: string): boolean => word === process.execPath || MAY_START_NODE.test(word);

/** Undefined leaves the call as it is. So does a call with wrong arguments, for Node to refuse in its own words. */
function follow(file: string, args: readonly string[], options: Options, tracer: Tracer): Launch | undefined {
  try {
    const given = options.env ?? process.env;
    if (typeof file !== 'string' || file === '' || typeof given !== 'object') return undefined;
    // Node passes on inherited properties too.
    const env: NodeJS.ProcessEnv = {};
    for (const name in given) env[name] = given[name];
    const isOwnEnv = env[SPOOL_VARIABLE] === undefined;
    if (isOwnEnv && ![file, ...args].some(mayStartNode)) return undefined;
    if (isOwnEnv) env[HIDE_VARIABLE] = '1';
    const cwd = options.cwd instanceof URL ? fileURLToPath(options.cwd) : (options.cwd ?? undefined);
    const traced = tracedLaunch({ file, args: args.map(String), env, cwd }, tracer, isLauncher());
    // With no preload to take them out again, the two variables would show.
    const isUntraced =
      !hasPreload(traced.env, tracer) && traced.env.PATH === env.PATH && traced.args.length === args.length;
    return isOwnEnv && isUntraced && !hasPreload(env, tracer) ? undefined : traced;
  } catch {
    return undefined;
  }
}

function followProcesses(tracer: Tracer): void {
  // All the asynchronous ways end here, with the environment as a list of `NAME=value`.
  intercept(childProcess.ChildProcess.prototype, 'spawn', (proceed, given) => {
    const options = given[0] as
      | (Options & { file: string; args?: string[]; envPairs?: string[] })
      | undefined;
    if (!Array.isArray(options?.envPairs) || !Array.isArray(options.args)) return proceed(given);
    const env = Object.fromEntries(
      options.envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2)),
    ) as NodeJS.ProcessEnv;
    const [argv0, ...args] = options.args;
    const traced = follow(options.file, args, { env, cwd: options.cwd }, tracer);
    if (!traced) return proceed(given);
    const envPairs = Object.entries(traced.env).map((pair) => pair.join('='));
    return proceed([{ ...options, args: [argv0, ...traced.args], envPairs }]);
  });
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    intercept(childProcess, name, (proceed, given) => {
      const [file, second, third] = given as [string, unknown, unknown];
      const takesArgs = name !== 'execSync';
      const hasArgs = takesArgs && (Array.isArray(second) || second === undefined || second === null);
      const args = ((hasArgs ? second : undefined) ?? []) as string[];
      const last = hasArgs ? third : second;
      if (last === null || (last !== undefined && typeof last !== 'object')) return proceed(given);
      const options: Options = last ?? {};
      const inShell = !takesArgs || options.shell;
      const traced = inShell
        ? follow('sh', [file, ...args], options, tracer)
        : follow(file, args, options, tracer);
      if (!traced) return proceed(given);
      const tracedOptions = { ...options, env: traced.env };
      return proceed(takesArgs ? [file, inShell ? args : traced.args, tracedOptions] : [file, tracedOptions]);
    });
  }
}

/** A thread has its owner's preloads, unless it is given `env` or `execArgv`. It then reads NODE_OPTIONS anew. */
function threadOptions(options: WorkerOptions | undefined, tracer: Tracer): WorkerOptions | undefined {
  const { env, execArgv } = options ?? {};
  if (typeof env === 'symbol' || !(env || execArgv)) return options;
  const traced = follow(process.execPath, execArgv ?? [], { env }, tracer);
  return traced ? { ...options, env: traced.env, ...(execArgv && { execArgv: [...traced.args] }) } : options;
}

function followThreads(tracer: Tracer): void {
  const { Worker } = workerThreads;
  interceptConstructor(workerThreads, 'Worker', (construct, [script, options]) =>
    construct([script, threadOptions(options as WorkerOptions | undefined, tracer)]),
  );
  intercept(Worker.prototype, 'terminate', (proceed, args, worker) => {
    const id = contextId(process.pid, (worker as InstanceType<typeof Worker>).threadId);
    const stopped = proceed(args) as Promise<number>;
    void stopped.then(() => writeFile(join(tracer.spool, terminatedName(id)), '', () => {}));
    return stopped;
  });
}

export function followChildren(tracer: Tracer): void {
  followProcesses(tracer);
  followThreads(tracer);
  syncBuiltinESMExports();
}
