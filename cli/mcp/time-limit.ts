import { runInNewContext } from 'node:vm';

const SECONDS = 20;

/** A filter's regular expression can backtrack for years, and only `vm` can stop one that is running. */
export function withTimeLimit<Result>(search: () => Result): Result {
  try {
    return runInNewContext('search()', { search }, { timeout: SECONDS * 1000 }) as Result;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
    throw new Error(`the filter was stopped after ${SECONDS} s. Use a simpler regular expression.`, {
      cause,
    });
  }
}
