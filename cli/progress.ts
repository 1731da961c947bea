import { writeSync } from 'node:fs';

const TERMINAL_DELAY_MS = 1000;
const REDRAW_MS = 100;
/** A log cannot take a line back, and scripts compare logs, so only a long wait gets its one line there. */
const LOG_DELAY_MS = 10_000;
const ERASE_REST = '\x1b[K';

export interface ProgressOutput {
  /** Undefined unless it is a terminal that can redraw a line. */
  readonly columns: number | undefined;
  write(text: string): void;
}

const standardError: ProgressOutput = {
  get columns() {
    return process.stderr.isTTY && process.env.TERM !== 'dumb' ? process.stderr.columns || 80 : undefined;
  },
  write(text) {
    try {
      writeSync(2, text);
    } catch {
      // The terminal may have been closed, and the trace is still to be written.
    }
  },
};

/** Shows `status` if the work turns out to be long. Returns a function to call at its end, before printing anything. */
export function showProgress(status: () => string, output = standardError): () => void {
  if (output.columns === undefined) {
    const timer = setTimeout(() => output.write(`pubscope: ${status()}\n`), LOG_DELAY_MS);
    return () => clearTimeout(timer);
  }
  let isShown = false;
  const draw = (): void => {
    const { columns = 0 } = output;
    // A row of spaces wraps only if a program has left its last line unfinished, and so spares that line.
    const opening = isShown ? '' : ' '.repeat(columns);
    output.write(`${opening}\r${`pubscope: ${status()}`.slice(0, columns - 1)}${ERASE_REST}`);
    isShown = true;
    timer = setTimeout(draw, REDRAW_MS);
  };
  let timer = setTimeout(draw, TERMINAL_DELAY_MS);
  return () => {
    clearTimeout(timer);
    if (isShown) output.write(`\r${ERASE_REST}`);
  };
}
