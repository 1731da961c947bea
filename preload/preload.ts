/** What `pubscope run` has Node load before the program, in each process and worker thread. */
import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { isMainThread, parentPort } from 'node:worker_threads';
import { traceAppEvents } from '../instrumentation/emitters/dom/trace-app-events.ts';
import { emitter } from '../instrumentation/hooks/emitters.ts';
import { setUp } from '../instrumentation/set-up.ts';
import { SPOOL_VARIABLE } from '../cli/run/spool-format.ts';
import { isLauncher } from './entry.ts';
import { followChildren } from './follow-children.ts';
import { report } from './report.ts';
import { rewriteModules } from './rewrite-modules.ts';

const STARTED = Symbol.for('pubscope.preload');

function preload(spool: string): void {
  Reflect.defineProperty(globalThis, STARTED, { value: true });
  followChildren({ preload: __filename, spool });
  if (isLauncher()) return;
  rewriteModules();
  setUp();
  emitter(EventEmitter.prototype);
  traceAppEvents();
  report(spool);
}

const spool = process.env[SPOOL_VARIABLE];
// Node preloads into the thread of its module hooks too.
const isHooksThread = !isMainThread && !parentPort;
if (spool !== undefined && existsSync(spool) && !isHooksThread && !(STARTED in globalThis)) preload(spool);
