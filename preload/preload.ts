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
import { followMessages } from './follow-messages.ts';
import { OriginalFrames } from './original-frames.ts';
import { report } from './report.ts';
import { rewriteModules } from './rewrite-modules.ts';
import { findShifts, leaveShifts } from './shift-files.ts';

const STARTED = Symbol.for('pubscope.preload');

function preload(spool: string): void {
  followChildren({ preload: __filename, spool });
  if (isLauncher()) return;
  const frames = new OriginalFrames((hash) => findShifts(spool, hash));
  rewriteModules((shifts) => frames.add(shifts), { isHooksThread: false });
  setUp();
  emitter(EventEmitter.prototype);
  traceAppEvents();
  report(spool);
  // After the reporter, so that the record of a send is written before the message leaves.
  followMessages();
}

const spool = process.env[SPOOL_VARIABLE];
if (spool !== undefined && existsSync(spool) && !(STARTED in globalThis)) {
  Reflect.defineProperty(globalThis, STARTED, { value: true });
  // Node preloads into the thread of a loader's module hooks too.
  const isHooksThread = !isMainThread && !parentPort;
  if (isHooksThread) rewriteModules((shifts) => leaveShifts(spool, shifts), { isHooksThread });
  else preload(spool);
}
