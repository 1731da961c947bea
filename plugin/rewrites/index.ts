import type { Rewrite } from '../rewrite.ts';
import { awaits } from './awaits.ts';
import { markAppCalls } from './mark-app-calls.ts';
import { markAppFunctions } from './mark-app-functions.ts';
import { markCalls } from './mark-calls.ts';
import { nameBuses } from './name-buses.ts';
import { traceLibraries } from './trace-libraries.ts';
import { traceOwnBuses } from './trace-own-buses.ts';

/** Those that trace and name buses, which need no other. */
export const BUS_REWRITES: readonly Rewrite[] = [traceLibraries, traceOwnBuses, nameBuses];

/** Where two wrap the same expression, the earlier is the inner one. */
export const REWRITES: readonly Rewrite[] = [markCalls, ...BUS_REWRITES, awaits];

/** For a server that serves libraries apart from the app, and minifies nothing. There the runtime can tell the two apart. */
export const DEV_SERVER_REWRITES: readonly Rewrite[] = [markAppCalls, markAppFunctions, ...REWRITES];

/** For `pubscope run`, which follows `await` by itself and knows the app's functions by their text. */
export const NODE_REWRITES: readonly Rewrite[] = [markAppCalls, ...BUS_REWRITES];
