/** Gives what is published on receipt of a message, between processes or threads, the cause that sent it. */
import { ChildProcess } from 'node:child_process';
import { parentPort, threadId, Worker } from 'node:worker_threads';
import { countsAt, type MessageCounts } from '../instrumentation/messages/message-count.ts';
import { originOfMessage } from '../instrumentation/messages/receiving.ts';
import { countSend } from '../instrumentation/messages/sending.ts';
import { intercept } from '../instrumentation/patch/patch-method.ts';
import { tapSends } from '../instrumentation/patch/tap-sends.ts';
import { recorder } from '../instrumentation/recorder/recorder.ts';
import { contextId } from './spool-format.ts';

type CountsOf = (self: unknown) => MessageCounts;

/** How a port calls its listeners, with the message and then the event's type. */
const DISPATCH = Symbol.for('nodejs.internal.kHybridDispatch');

/** A process's message arrives as JSON leaves it. Those of Node's own, as of a cluster, are not emitted as messages. */
function asDelivered(message: unknown): unknown {
  try {
    const copy = JSON.parse(JSON.stringify(message)) as { cmd?: unknown } | null;
    return String(copy?.cmd).startsWith('NODE_') ? undefined : copy;
  } catch {
    return undefined;
  }
}

/** Counts a message, and makes it the origin of what its listeners publish. */
function receive({ received }: MessageCounts, message: unknown, dispatch: () => unknown): unknown {
  const origin = message === undefined ? undefined : originOfMessage(received.add(message).key);
  const { inherited } = recorder;
  if (!origin || !inherited) return dispatch();
  const fromMessage = (): typeof origin => origin;
  recorder.inherited = fromMessage;
  try {
    return dispatch();
  } finally {
    if (recorder.inherited === fromMessage) recorder.inherited = inherited;
  }
}

/** Follows a process, a child, a thread or a port, or the prototype of one. No end counts a message that is undefined. */
function follow(owner: object, method: 'send' | 'postMessage', countsOf: CountsOf): void {
  const delivered = (message: unknown): unknown => (method === 'send' ? asDelivered(message) : message);
  tapSends(owner, method, ({ target, args }) => {
    const message = delivered(args[0]);
    return message === undefined ? undefined : countSend(countsOf(target).sent, message);
  });
  const isPort = owner === parentPort;
  intercept(owner, isPort ? DISPATCH : 'emit', (proceed, args, self) => {
    const [type, message] = isPort ? [args[1], args[0]] : args;
    if (type !== 'message') return proceed(args);
    return receive(countsOf(self), delivered(message), () => proceed(args));
  });
}

export function followMessages(): void {
  intercept(ChildProcess.prototype, 'spawn', (proceed, args, self) => {
    const result = proceed(args);
    const child = self as ChildProcess;
    if (!child.connected || child.pid === undefined) return result;
    const counts = countsAt('owner', contextId(child.pid, 0));
    follow(child, 'send', () => counts);
    return result;
  });

  const threads = new WeakMap<Worker, MessageCounts>();
  follow(Worker.prototype, 'postMessage', (self) => {
    const worker = self as Worker;
    if (!threads.has(worker)) threads.set(worker, countsAt('owner', contextId(process.pid, worker.threadId)));
    return threads.get(worker)!;
  });

  const own = countsAt('child', contextId(process.pid, threadId));
  if (parentPort) follow(parentPort, 'postMessage', () => own);
  else if (process.send) follow(process, 'send', () => own);
}
