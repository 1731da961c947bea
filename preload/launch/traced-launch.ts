/** Decides how tracing gets into a command. The CLI, the preload and the `node` shim all start commands through this. */
import { conflictOf, nodeFlags } from './node-flags.ts';
import { SPOOL_VARIABLE } from '../spool-format.ts';
import { canLoadPreload, type Tracer, withoutPreload, withPreload, withShim } from './traced-environment.ts';
import { sayUntraced } from './untraced.ts';

export interface Launch {
  readonly file: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: string | undefined;
}

const NODE = /(?:^|[/\\])node(?:js)?(?:\.exe)?$/;
const REPLACES_OPTIONS = /\bNODE_OPTIONS=(?!.*[$%]\{?NODE_OPTIONS)/;

function launchNode(launch: Launch, tracer: Tracer): Launch {
  const { args, env, cwd } = launch;
  const conflict = conflictOf(nodeFlags(args), env.NODE_OPTIONS, cwd);
  if (conflict === undefined) return { ...launch, env: withPreload(env, tracer) };
  if (conflict === 'permission') {
    sayUntraced(tracer.spool, conflict);
    return launch;
  }
  // On the command line the preload leaves NODE_OPTIONS to Node's own rules.
  const flag = `--require=${tracer.preload}`;
  return args.includes(flag) ? launch : { ...launch, args: [flag, ...args] };
}

/** A shell's line can only be guessed at. The shim sees each `node` command as it really is, if that is run by name. */
function launchOther(launch: Launch, tracer: Tracer, isLauncher: boolean): Launch {
  const line = [launch.file, ...launch.args].join(' ');
  const words = line.replaceAll(/["']/g, '').split(/[\s;&|()]+/);
  // Other programs have flags of the same names, such as Babel's `--config-file`.
  const node = words.findIndex((word) => NODE.test(word) || /^\$.*node/i.test(word));
  const conflict = conflictOf(node === -1 ? [] : words.slice(node), launch.env.NODE_OPTIONS, launch.cwd);
  const cause = conflict ?? (REPLACES_OPTIONS.test(line) ? 'node-options' : undefined);
  const env = conflict ? launch.env : withPreload(launch.env, tracer);
  const needsShim =
    isLauncher || cause !== undefined || /--(?:env-file|(?:experimental-)?permission)/.test(line);
  const avoidsShim = cause !== undefined && words.some((word) => word.includes('/') && NODE.test(word));
  const shimmed = needsShim && !avoidsShim ? withShim(env, tracer) : undefined;
  if (cause && !shimmed) sayUntraced(tracer.spool, cause);
  return { ...launch, env: shimmed ?? env };
}

/** `isLauncher` is true if the caller's job is to run the user's commands, as npm's is. Any of those may start Node. */
export function tracedLaunch(given: Launch, { preload, spool: own }: Tracer, isLauncher = false): Launch {
  // A `pubscope run` inside the program has a spool of its own.
  const spool = given.env[SPOOL_VARIABLE] ?? own;
  const tracer = { preload, spool };
  const launch = { ...given, env: { ...withoutPreload(given.env, tracer), [SPOOL_VARIABLE]: spool } };
  const isNode = given.file === process.execPath || NODE.test(given.file);
  if (canLoadPreload(launch.env, tracer))
    return isNode ? launchNode(launch, tracer) : launchOther(launch, tracer, isLauncher);
  if (isNode) sayUntraced(spool, 'pnp');
  return launch;
}
