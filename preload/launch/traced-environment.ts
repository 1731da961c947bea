/** The environment variables that carry tracing into a Node process. */
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { SPOOL_VARIABLE } from '../spool-format.ts';

export interface Tracer {
  /** The path of the built preload. */
  readonly preload: string;
  /** The spool's folder. */
  readonly spool: string;
}

/** Marks an environment that the program made itself, from which the preload takes Pubscope's variables out again. */
export const HIDE_VARIABLE = 'PUBSCOPE_HIDE';

/** Yarn's Plug'n'Play runtime, without which Node cannot read a package that Yarn keeps in a zip file. */
const UP_TO_PNP = /^.*(?:--require|-r)[ =](?:"[^"]*\.pnp\.c?js"|\S*\.pnp\.c?js)(?= |$)/;
const NEEDS_PNP = /\.zip[/\\]|[/\\]__virtual__[/\\]/;

const optionOf = ({ preload }: Tracer): string => `--require "${preload.replaceAll(/["\\]/g, '\\$&')}"`;

export const hasPreload = (env: NodeJS.ProcessEnv, tracer: Tracer): boolean =>
  env.NODE_OPTIONS?.includes(optionOf(tracer)) === true;

export const canLoadPreload = (env: NodeJS.ProcessEnv, { preload }: Tracer): boolean =>
  !NEEDS_PNP.test(preload) || UP_TO_PNP.test(env.NODE_OPTIONS ?? '');

/** The preload comes first, so that it sees what other preloads load. Only Plug'n'Play stays ahead of it. */
export function withPreload(env: NodeJS.ProcessEnv, tracer: Tracer): NodeJS.ProcessEnv {
  const option = optionOf(tracer);
  const options = withoutPreload(env, tracer).NODE_OPTIONS;
  if (options === undefined) return { ...env, NODE_OPTIONS: option };
  const pnp = UP_TO_PNP.exec(options)?.[0];
  return {
    ...env,
    NODE_OPTIONS: pnp ? `${pnp} ${option}${options.slice(pnp.length)}` : `${option} ${options}`,
  };
}

/** Undoes `withPreload` exactly: an empty NODE_OPTIONS overrides that of an env file, and a missing one does not. */
export function withoutPreload(env: NodeJS.ProcessEnv, tracer: Tracer): NodeJS.ProcessEnv {
  const option = optionOf(tracer);
  const { NODE_OPTIONS: options, ...rest } = env;
  if (options === undefined || options === option) return rest;
  return { ...env, NODE_OPTIONS: options.replace(`${option} `, '').replace(` ${option}`, '') };
}

const shimFolder = ({ preload }: Tracer): string => join(preload, '../../shim');

function canRunShim(tracer: Tracer): boolean {
  if (process.platform === 'win32' || NEEDS_PNP.test(tracer.preload)) return false;
  try {
    for (const path of ['/bin/bash', join(shimFolder(tracer), 'node')]) accessSync(path, constants.X_OK);
    return !shimFolder(tracer).includes(delimiter);
  } catch {
    return false;
  }
}

const pathWithoutShim = (path: string, tracer: Tracer): string =>
  path.replaceAll(shimFolder(tracer) + delimiter, '');

/** Has a shell find `node-shim.sh` under the name `node`. Undefined where that cannot be done. */
export function withShim(env: NodeJS.ProcessEnv, tracer: Tracer): NodeJS.ProcessEnv | undefined {
  if (!env.PATH || !canRunShim(tracer)) return undefined;
  return { ...env, PATH: shimFolder(tracer) + delimiter + pathWithoutShim(env.PATH, tracer) };
}

/** For the preload: takes out of this process's arguments and environment what the program need not see. */
export function removeTraces(tracer: Tracer): void {
  const { env, execArgv } = process;
  const index = execArgv.indexOf(`--require=${tracer.preload}`);
  if (index !== -1) execArgv.splice(index, 1);
  if (env.PATH) env.PATH = pathWithoutShim(env.PATH, tracer);
  if (env[HIDE_VARIABLE] === undefined) return;
  const options = withoutPreload(env, tracer).NODE_OPTIONS;
  for (const name of [HIDE_VARIABLE, SPOOL_VARIABLE, 'NODE_OPTIONS']) delete env[name];
  if (options !== undefined) env.NODE_OPTIONS = options;
}
