/** What `pubscope run` has Node load before the program, in each process and worker thread. */
import { EventEmitter } from 'node:events';
import { existsSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { getEnvironmentData, isMainThread, parentPort, setEnvironmentData } from 'node:worker_threads';
import { traceAppEvents } from '../instrumentation/emitters/dom/trace-app-events.ts';
import { advise } from '../instrumentation/emitters/advice/advise.ts';
import { emitter } from '../instrumentation/hooks/emitters.ts';
import { recorder } from '../instrumentation/recorder/recorder.ts';
import { setUp } from '../instrumentation/set-up.ts';
import { SPOOL_VARIABLE } from './spool-format.ts';
import { removeTraces } from './launch/traced-environment.ts';
import { isAppFunction, withoutMarks } from './app-texts.ts';
import { isLauncher } from './entry.ts';
import { followChildren } from './follow-children.ts';
import { followMessages } from './follow-messages.ts';
import { OriginalFrames } from './original-frames.ts';
import { report } from './report.ts';
import { rewriteInHooksThread, rewriteModules } from './rewrite-modules.ts';
import { findShifts, leaveShifts } from './shift-files.ts';

const STARTED = Symbol.for('pubscope.preload');

const firstLine = (error: unknown): string =>
  String(error instanceof Error ? error.message : error).split('\n')[0]!;

/** Returns whether modules are being rewritten. */
function traceLibraries(spool: string): boolean {
  const frames = new OriginalFrames((hash) => findShifts(spool, hash));
  try {
    rewriteModules({ addShifts: (shifts) => frames.add(shifts), warn: advise });
    return true;
  } catch (error) {
    advise(`Only Node's own emitters are traced here, since the parser did not load: ${firstLine(error)}`);
    return false;
  }
}

function preload(spool: string): void {
  Reflect.defineProperty(globalThis, STARTED, { value: true });
  if (!Object.hasOwn(process, 'getBuiltinModule'))
    throw new Error(`Node ${process.versions.node} is too old`);
  // Node preloads into the thread of a loader's module hooks too.
  const isHooksThread = !isMainThread && !parentPort;
  if (isHooksThread)
    return rewriteInHooksThread({ addShifts: (shifts) => leaveShifts(spool, shifts), warn() {} });
  const tracer = { preload: join(__dirname, 'pubscope-preload.js'), spool };
  removeTraces(tracer);
  // Threads need the spool even where it is no longer in the environment.
  setEnvironmentData(SPOOL_VARIABLE, spool);
  followChildren(tracer);
  if (isLauncher()) return;
  const isRewriting = traceLibraries(spool);
  recorder.settings.correctText = withoutMarks;
  setUp({}, isRewriting ? isAppFunction : undefined);
  emitter(EventEmitter.prototype);
  traceAppEvents();
  report(spool);
  // After the reporter, so that the record of a send is written before the message leaves.
  followMessages();
}

try {
  const spool = process.env[SPOOL_VARIABLE] ?? (getEnvironmentData(SPOOL_VARIABLE) as string | undefined);
  // A process may outlive the command, and so its spool.
  if (spool !== undefined && existsSync(spool) && !(STARTED in globalThis)) preload(spool);
} catch (error) {
  writeSync(2, `pubscope: a part of the program is not traced: ${firstLine(error)}\n`);
}
