// What each program of the corpus imports first. See corpus.test.ts for how they are run.
import { exportTrace } from 'pubscope/export';

/** False in the mended twin. */
export const hasBug = process.argv[2] === 'bug';

/** Call it last. */
export async function finish() {
  process.stdout.write(JSON.stringify(await exportTrace()), () => process.exit(0));
}
