import type { Rewrite } from '../rewrite.ts';
import { awaits } from './awaits.ts';
import { markCalls } from './mark-calls.ts';
import { nameBuses } from './name-buses.ts';
import { traceLibraries } from './trace-libraries.ts';
import { traceOwnBuses } from './trace-own-buses.ts';

/** Those that trace and name buses, which need no other. */
export const BUS_REWRITES: readonly Rewrite[] = [traceLibraries, traceOwnBuses, nameBuses];

/** Where two wrap the same expression, the earlier is the inner one. */
export const REWRITES: readonly Rewrite[] = [markCalls, ...BUS_REWRITES, awaits];
