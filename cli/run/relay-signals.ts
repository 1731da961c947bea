import { type ChildProcess, spawn } from 'node:child_process';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const;

/**
 * Ctrl+C signals the whole process group, and so reaches the program by itself, while `kill PID` does not. Node does not
 * say which it was. So a `cat` stands by in the group: if it still echoes, the signal was for this process alone.
 */
class SignalProbe {
  readonly #cat = spawn('cat', { stdio: ['pipe', 'pipe', 'ignore'] });
  readonly #died = new Promise<boolean>((resolve) => {
    this.#cat.on('exit', () => resolve(true));
    // With no `cat`, as on Windows, a terminal is the likelier sender.
    this.#cat.on('error', () => resolve(process.stdin.isTTY));
  });

  constructor() {
    this.#cat.stdin.on('error', () => {});
  }

  wasSignalled(): Promise<boolean> {
    const echoed = new Promise<boolean>((resolve) => this.#cat.stdout.once('data', () => resolve(false)));
    this.#cat.stdin.write('\n');
    return Promise.race([this.#died, echoed]).finally(() => this.dismiss());
  }

  dismiss(): void {
    this.#cat.stdin.end();
  }
}

/** Has each signal to this process reach the program once, and not end this one. Returns a function that stops that. */
export function relaySignals(
  program: () => ChildProcess | undefined,
  onSignal: (signal: NodeJS.Signals) => void,
): () => void {
  let probe = new SignalProbe();
  const relay = (signal: NodeJS.Signals): void => {
    onSignal(signal);
    const asked = probe;
    probe = new SignalProbe();
    void asked.wasSignalled().then((wasForGroup) => wasForGroup || program()?.kill(signal));
  };
  for (const signal of SIGNALS) process.on(signal, relay);
  return () => {
    for (const signal of SIGNALS) process.off(signal, relay);
    probe.dismiss();
  };
}
