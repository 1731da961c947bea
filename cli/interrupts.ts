import { constants } from 'node:os';

/** The signals that ask a command to end: from Ctrl+C, from `kill` and from a terminal that closes. */
export const INTERRUPTS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Has those signals call `listener`, and not end this process. Returns a function that stops that. */
export function onInterrupt(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of INTERRUPTS) process.on(signal, listener);
  return () => {
    for (const signal of INTERRUPTS) process.off(signal, listener);
  };
}

/** Dies by a signal, since a shell tells that from any exit code. Gives the code for where this process survives it. */
export function dieBy(signal: NodeJS.Signals): number {
  // Node would start its inspector on this one.
  if (signal !== 'SIGUSR1') process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
