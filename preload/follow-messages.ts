/** Gives what is published on receipt of a message, between processes or threads, the cause that sent it. */
import { ChildProcess } from 'node:child_process';
import { parentPort, threadId, Worker } from 'node:worker_threads';
import { contextId } from './spool-format.ts';
import { MessageCount } from '../instrumentation/messages/message-count.ts';
import { recordSent } from '../instrumentation/messages/sending.ts';
import { currentOrigin, nextHop } from '../instrumentation/recorder/origin.ts';
import { recorder } from '../instrumentation/recorder/recorder.ts';
import { type Around, intercept } from './intercept.ts';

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

/** One end of the line between a child or a thread and its owner. Both ends number its messages alike. */
class LineEnd {
  readonly #sent: MessageCount;
  readonly #received: MessageCount;
  readonly #isThread: boolean;

  constructor(pid: number, thread: number, end: 'owner' | 'child') {
    const line = contextId(pid, thread);
    this.#sent = new MessageCount(line + (end === 'owner' ? '>' : '<'));
    this.#received = new MessageCount(line + (end === 'owner' ? '<' : '>'));
    this.#isThread = thread > 0;
  }

  send(message: unknown, post: () => unknown): unknown {
    const counted = this.#count(this.#sent, message);
    const origin = recorder.inherited && currentOrigin();
    if (counted?.key !== undefined && origin) recordSent(counted.key, origin);
    let wasSent = false;
    try {
      const result = post();
      wasSent = true;
      return result;
    } finally {
      if (!wasSent) counted?.takeBack();
      if (!wasSent && counted?.key !== undefined && origin) recordSent(counted.key, {});
    }
  }

  receive(message: unknown, dispatch: () => unknown): unknown {
    const key = this.#count(this.#received, message)?.key;
    const { inherited } = recorder;
    if (key === undefined || !inherited) return dispatch();
    const origin = { message: key, chain: nextHop(undefined) };
    const fromMessage = (): typeof origin => origin;
    recorder.inherited = fromMessage;
    try {
      return dispatch();
    } finally {
      if (recorder.inherited === fromMessage) recorder.inherited = inherited;
    }
  }

  #count(count: MessageCount, message: unknown): ReturnType<MessageCount['add']> | undefined {
    const delivered = this.#isThread ? message : asDelivered(message);
    return delivered === undefined ? undefined : count.add(delivered);
  }
}

const sending =
  (endOf: (self: unknown) => LineEnd): Around =>
  (proceed, args, self) =>
    endOf(self).send(args[0], () => proceed(args));

const emitting =
  (endOf: (self: unknown) => LineEnd): Around =>
  (proceed, args, self) =>
    args[0] === 'message' ? endOf(self).receive(args[1], () => proceed(args)) : proceed(args);

function followChannel(target: object, end: LineEnd): void {
  intercept(
    target,
    'send',
    sending(() => end),
  );
  intercept(
    target,
    'emit',
    emitting(() => end),
  );
}

export function followMessages(): void {
  intercept(ChildProcess.prototype, 'spawn', (proceed, args, self) => {
    const result = proceed(args);
    const child = self as ChildProcess;
    if (child.connected && child.pid !== undefined) followChannel(child, new LineEnd(child.pid, 0, 'owner'));
    return result;
  });

  const ends = new WeakMap<Worker, LineEnd>();
  const endOf = (self: unknown): LineEnd => {
    const worker = self as Worker;
    if (!ends.has(worker)) ends.set(worker, new LineEnd(process.pid, worker.threadId, 'owner'));
    return ends.get(worker)!;
  };
  intercept(Worker.prototype, 'postMessage', sending(endOf));
  intercept(Worker.prototype, 'emit', emitting(endOf));

  const own = new LineEnd(process.pid, threadId, 'child');
  if (parentPort) {
    intercept(
      parentPort,
      'postMessage',
      sending(() => own),
    );
    intercept(parentPort, DISPATCH, (proceed, args) =>
      args[1] === 'message' ? own.receive(args[0], () => proceed(args)) : proceed(args),
    );
  } else if (process.send) {
    followChannel(process, own);
  }
}
