import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import spawn from 'cross-spawn';
import { INTERRUPTS } from '../interrupts.ts';
import { packaged } from '../packaged.ts';
import { failing, UsageError } from '../usage-error.ts';
import type { ProgramReader } from './program-reader.ts';
import { relaySignals } from './relay-signals.ts';
import { SPOOL_VARIABLE } from '../../preload/spool-format.ts';
import { Spool } from './spool.ts';
import { tracedLaunch } from '../../preload/launch/traced-launch.ts';
import { wasAnyUntraced } from '../../preload/launch/untraced.ts';

export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  /** Whether the command started any Node program that was traced. */
  readonly wasTraced: boolean;
  /** Whether it started one that had to run untraced, which a line has then explained. */
  readonly hadUntraced: boolean;
}

/** cross-spawn finds `npm.cmd` and its like on Windows, and elsewhere is Node's own `spawn`. */
function start([file, ...given]: readonly [string, ...string[]], spool: string): ChildProcess {
  const tracer = { preload: packaged('cjs/pubscope-preload.js'), spool };
  const launch = { file, args: given, env: { ...process.env, [SPOOL_VARIABLE]: spool } };
  const { args, env } = tracedLaunch(launch, tracer, true);
  return spawn(file, args, { stdio: 'inherit', env });
}

function refuse(command: string, cause: NodeJS.ErrnoException): never {
  if (cause.code === 'ENOENT')
    throw new UsageError(`cannot run ${command}: there is no such command`, { cause });
  return failing(`run ${command}`)(cause);
}

/**
 * Runs a command on this process's own input and output, and gives the readers its contexts. `conclude` is called once
 * they have had all, and no signal ends this process before it is done.
 */
export async function runProgram(
  command: readonly [string, ...string[]],
  readers: readonly ProgramReader[],
  conclude: (ending: Ending) => Promise<void>,
): Promise<Ending> {
  const spool = new Spool(readers);
  const noteSignal = (signal: NodeJS.Signals | null): void => {
    if (signal !== null) spool.wasInterrupted = INTERRUPTS.includes(signal);
  };
  let program: ChildProcess | undefined;
  const stopRelaying = relaySignals(() => program, noteSignal);
  try {
    try {
      // Node throws some failures to start, and emits the others.
      program = start(command, spool.folder);
      await once(program, 'spawn');
    } catch (cause) {
      refuse(command[0], cause as Error);
    }
    // On Windows a missing command shows only now, as an error in place of the exit.
    const exited = once(program, 'exit') as Promise<[number | null, NodeJS.Signals | null]>;
    await spool.follow(exited.then(([, signal]) => noteSignal(signal)));
    const [code, signal] = await exited.catch((cause: Error) => refuse(command[0], cause));
    const ending = { code, signal, wasTraced: spool.wasUsed, hadUntraced: wasAnyUntraced(spool.folder) };
    await conclude(ending);
    return ending;
  } finally {
    spool.remove();
    stopRelaying();
  }
}
