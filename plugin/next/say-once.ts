const SAID = 'PUBSCOPE_NEXT_NOTICE';

/** Next.js reads its configuration several times, also in the processes that it starts, which inherit the variable. */
export function sayOnce(line: string): void {
  if (process.env[SAID] === line) return;
  process.env[SAID] = line;
  process.stderr.write(`${line}\n`);
}
