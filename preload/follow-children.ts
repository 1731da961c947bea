/** Children inherit the tracing with the environment. This adds it to an environment that the program makes itself. */
import childProcess from 'node:child_process';
import { writeFile } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import workerThreads from 'node:worker_threads';
import { contextId, terminatedName } from '../cli/run/spool-format.ts';
import { type Tracer, tracingVariables } from '../cli/run/traced-environment.ts';
import { intercept } from './intercept.ts';

/** Any other program is given exactly the environment that was asked for. */
const MAY_START_NODE =
  /(?:^|[\s/\\"'])(?:node|nodejs|npm|npx|pnpm|yarn|tsx|ts-node)(?:\.\w+)?(?:$|[\s"'])|\.[cm]?[jt]s\b/;

const mayStartNode = (words: readonly unknown[]): boolean =>
  words.some((word) => typeof word === 'string' && (word === process.execPath || MAY_START_NODE.test(word)));

function withTracing(options: unknown, tracer: Tracer): unknown {
  const env = (options as { env?: NodeJS.ProcessEnv } | null | undefined)?.env;
  if (typeof env !== 'object' || env === null) return options;
  // Node passes on inherited variables too.
  const traced: NodeJS.ProcessEnv = {};
  for (const name in env) traced[name] = env[name];
  return { ...(options as object), env: Object.assign(traced, tracingVariables(env, tracer)) };
}

function followProcesses(tracer: Tracer): void {
  // All the asynchronous ways end here, with the environment as a list of `NAME=value`.
  intercept(childProcess.ChildProcess.prototype, 'spawn', (proceed, args) => {
    const options = args[0] as { file?: string; args?: string[]; envPairs?: string[] } | undefined;
    if (!options?.envPairs || !mayStartNode([options.file, ...(options.args ?? [])])) return proceed(args);
    const env = Object.fromEntries(
      options.envPairs.map((pair) => pair.split(/(?<=.)=(.*)/s, 2)),
    ) as NodeJS.ProcessEnv;
    const pairs = Object.entries({ ...env, ...tracingVariables(env, tracer) });
    return proceed([{ ...options, envPairs: pairs.map((pair) => pair.join('=')) }]);
  });
  for (const name of ['spawnSync', 'execSync', 'execFileSync']) {
    intercept(childProcess, name, (proceed, args) =>
      proceed(mayStartNode(args.flat()) ? args.map((each) => withTracing(each, tracer)) : args),
    );
  }
}

function followThreads(tracer: Tracer): void {
  const { Worker } = workerThreads;
  const construct = (_: unknown, [script, options]: unknown[], heir: Function): object =>
    Reflect.construct(Worker, [script, withTracing(options, tracer)], heir);
  workerThreads.Worker = new Proxy<typeof Worker>(Worker, { construct });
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
