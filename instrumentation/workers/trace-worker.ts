import { type Command, type Endpoint, HUB_KEY } from '../../trace/wire/protocol.ts';
import { connectionIdOf, followWorker } from '../messages/worker-connection.ts';
import { intercept } from '../patch/patch-method.ts';
import { addEndpoint } from '../recorder/stream/hub.ts';
import { type Reader, WorkerLink } from './worker-link.ts';

const MAX_ENDED_WORKERS = 1000;
/** On the worker, so that two copies of the library trace it once. */
const TRACED = /* @__PURE__ */ Symbol.for('pubscope.worker');

const links = new Set<WorkerLink>();
const readers = new Map<string, Reader>();
let joined = false;

/** One endpoint stands for all workers, so that the hub does not grow with an app that makes one per job. */
const workersEndpoint: Endpoint = (command, reply) => {
  if (command.type === 'read') return readAll(reply);
  followReader(command, reply);
  for (const link of links) link.send(command);
  return undefined;
};

async function readAll(reply: Reader['reply']): Promise<void> {
  await Promise.all([...links].map((link) => link.read(reply)));
}

/** Keeps what a worker that starts later has to be told of each reader. */
function followReader(command: Command, reply: Reader['reply']): void {
  const reader = readers.get(command.reader);
  switch (command.type) {
    case 'start':
      readers.set(command.reader, {
        reply,
        cursors: { ...command.cursors },
        preferences: command,
      });
      break;
    case 'stop':
      readers.delete(command.reader);
      break;
    case 'mute':
      if (reader) reader.preferences = command;
      break;
    case 'ack':
      if (reader) reader.cursors[command.source] = command.seq;
      break;
    default:
      break;
  }
}

function forgetOldest(): void {
  for (const link of [...links].filter(({ ended }) => ended).slice(0, -MAX_ENDED_WORKERS)) {
    link.kept.discard();
    links.delete(link);
  }
}

/**
 * Adds a dedicated worker's traffic to the trace, and returns the worker. The worker's script must import
 * `pubscope` before it listens for messages.
 *
 * @example
 * const worker = traceWorker(new Worker(url, { type: 'module' }));
 */
export function traceWorker<W extends { postMessage(message: never): void; terminate(): void }>(
  worker: W,
): W {
  // By its tag, since a worker made by another frame is no instance of this realm's class.
  if (Object.prototype.toString.call(worker) !== '[object Worker]') {
    throw new TypeError('pubscope: traceWorker needs a dedicated web worker, as made by new Worker(url)');
  }
  if (isTracedWorker(worker)) return worker;
  try {
    const { port1, port2 } = new MessageChannel();
    // Not `worker.postMessage`, which a subclass may have given a protocol of its own.
    Worker.prototype.postMessage.call(worker, HUB_KEY, { transfer: [port2] });
    followWorker(worker);
    linkWorker(worker, port1);
  } catch {
    // A frozen worker or a sealed global object leaves the worker untraced, and the app undisturbed.
  }
  return worker;
}

export const isTracedWorker = (worker: object): boolean => TRACED in worker;

/** `port` is the owner's end of a channel whose other end the worker has, or is being sent. */
export function linkWorker(worker: { terminate(): void }, port: MessagePort): void {
  const link = new WorkerLink(port, readers, connectionIdOf(worker));
  links.add(link);
  forgetOldest();
  Object.defineProperty(worker, TRACED, { value: true });
  // No event tells of a worker's end.
  intercept(worker, 'terminate', (proceed, args) => {
    link.end();
    return proceed(args);
  });
  if (!joined) addEndpoint(workersEndpoint);
  joined = true;
}
