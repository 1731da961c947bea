/** Says why a part of the program runs untraced. */
import { existsSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

const CAUSES = {
  permission: "it uses Node's permission model, which Pubscope does not widen",
  'options-file': 'its options come from a file, and a shell starts it where Pubscope cannot step in',
  'node-options': 'a shell replaces its NODE_OPTIONS where Pubscope cannot step in',
  pnp: "it runs without Yarn's Plug'n'Play, through which Pubscope is installed",
};

export type Cause = keyof typeof CAUSES;

const markOf = (spool: string, cause: string): string => join(spool, `${cause}.untraced`);

/** A mark in the spool keeps this to one line for each cause, however many processes there are. */
export function sayUntraced(spool: string, cause: Cause): void {
  try {
    writeFileSync(markOf(spool, cause), '', { flag: 'wx' });
    writeSync(2, `pubscope: a Node process is not traced, since ${CAUSES[cause]}\n`);
  } catch {
    // It has been said already, or the command has ended.
  }
}

export const wasAnyUntraced = (spool: string): boolean =>
  Object.keys(CAUSES).some((cause) => existsSync(markOf(spool, cause)));
