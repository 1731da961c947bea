import type { Rewrite } from '../rewrite.ts';
import { findAsyncFunctions } from './awaits/find-async-functions.ts';
import { CALL, rewriteFunction } from './awaits/rewrite-function.ts';

/**
 * Lets async functions keep their origin across `await`. A module's top level is left: it is run by the loader, so it
 * has no origin to keep, and no `finally` could be put around it to take one back.
 */
export const awaits: Rewrite = (file, options) => {
  if (options.configure?.followAsync === false) return;
  const { code } = file;
  const mayAwait = /\basync\b/.test(code) && /\b(await|yield)\b/.test(code);
  const isRewritten = code.includes(CALL);
  if (!mayAwait || isRewritten) return;
  for (const each of findAsyncFunctions(file.program)) file.together(() => rewriteFunction(file, each));
};
