import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { packaged } from '../packaged.ts';
import { failing, UsageError } from '../usage-error.ts';
import type { ProgramReader } from './program-reader.ts';
import { relaySignals } from './relay-signals.ts';
import { SPOOL_VARIABLE } from './spool-format.ts';
import { Spool } from './spool.ts';
import { tracingVariables } from './traced-environment.ts';

export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  /** Whether the command started any Node program. */
  readonly wasTraced: boolean;
}

const INTERRUPTS: ReadonlySet<string | null> = new Set(['SIGINT', 'SIGTERM', 'SIGHUP']);

/**
 * Runs a command on this process's own input and output, and gives the readers its contexts. `conclude` is called once
 * they have had all, and no signal ends this process before it is done.
 */
export async function runProgram(
  [command, ...args]: readonly [string, ...string[]],
  readers: readonly ProgramReader[],
  conclude: (ending: Ending) => Promise<void>,
): Promise<Ending> {
  const spool = new Spool(readers);
  const noteSignal = (signal: NodeJS.Signals | null): void => {
    if (signal !== null) spool.wasInterrupted = INTERRUPTS.has(signal);
  };
  const stopRelaying = relaySignals(() => program, noteSignal);
  const inherited = { ...process.env, [SPOOL_VARIABLE]: spool.folder };
  const tracer = { preload: packaged('cjs/pubscope-preload.js'), spool: spool.folder };
  const env = { ...inherited, ...tracingVariables(inherited, tracer) };
  const program = spawn(command, args, { stdio: 'inherit', env });
  try {
    await once(program, 'spawn').catch((cause: NodeJS.ErrnoException) => {
      if (cause.code === 'ENOENT')
        throw new UsageError(`cannot run ${command}: there is no such command`, { cause });
      failing(`run ${command}`)(cause);
    });
    await spool.follow(once(program, 'exit').then(() => noteSignal(program.signalCode)));
    const ending = { code: program.exitCode, signal: program.signalCode, wasTraced: spool.wasUsed };
    await conclude(ending);
    return ending;
  } finally {
    spool.remove();
    stopRelaying();
  }
}

/** Dies by the program's signal, if it had one, since a shell tells that from any exit code. Else gives the code. */
export function endAs({ code, signal }: Ending): number {
  if (signal === null) return code ?? 0;
  // Node would start its inspector on this one.
  if (signal !== 'SIGUSR1') process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
