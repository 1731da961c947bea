/** A loader's thread has no line to the program's, so it leaves its shifts in the spool, by the script's hash. */
import fs from 'node:fs';
import { join } from 'node:path';
import type { Shifts } from '../plugin/node/shifts.ts';

// Taken once, since a program's tests may replace them.
const { existsSync, readFileSync, writeFileSync } = fs;

const pathOf = (spool: string, hash: string): string => join(spool, `${hash}.shifts`);

export function leaveShifts(spool: string, shifts: Shifts): void {
  writeFileSync(pathOf(spool, shifts.hash), JSON.stringify(shifts));
}

export function findShifts(spool: string, hash: string): Shifts | undefined {
  try {
    const path = pathOf(spool, hash);
    return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as Shifts) : undefined;
  } catch {
    return undefined;
  }
}
