/**
 * Both ends of the connection between a worker and its owner. They count from the message with which `traceWorker`
 * begins, or under a plugin from the worker's start, and go on counting while `followAsync` is off.
 */
import { OWN_LINE } from '../../trace/wire/protocol.ts';
import { type SendObserver, tapSends } from '../patch/tap-sends.ts';
import { recorder } from '../recorder/recorder.ts';
import { listen, randomId, theHub } from '../recorder/stream/hub.ts';
import { countsAt, type MessageCount } from './message-count.ts';
import { watchMessages } from './receiving.ts';
import { countSend } from './sending.ts';

const connectionIds = new WeakMap<object, string>();
const sentTo = new WeakMap<object, MessageCount>();

const hasMetOwner = (): boolean => theHub().announce !== undefined;

/** The owner's name for the connection, which it puts in the worker's batches as their `line`. */
export function connectionIdOf(worker: object): string {
  if (!connectionIds.has(worker)) connectionIds.set(worker, randomId());
  return connectionIds.get(worker)!;
}

const countSendToWorker: SendObserver = ({ target, args: [message] }) => {
  const sent = sentTo.get(target as object);
  return sent && countSend(sent, message);
};

/** In the owner, at the point from which the worker counts. Does nothing without `followAsync`. */
export function followWorker(worker: object): void {
  if (!recorder.inherited || sentTo.has(worker)) return;
  const { sent, received } = countsAt('owner', connectionIdOf(worker));
  sentTo.set(worker, sent);
  countReceived(worker, received, () => true);
  tapSends(nativeOwnerOfPost(worker), 'postMessage', countSendToWorker);
}

/** In the worker. Once it has met its owner, it is too late to begin. */
export function followOwner(): void {
  if (hasMetOwner()) return;
  const { sent, received } = countsAt('child', OWN_LINE);
  countReceived(globalThis, received, hasMetOwner);
  tapSends(globalThis, 'postMessage', ({ args: [message] }) => {
    // The owner may not be listening yet.
    if (!hasMetOwner()) sent.doubt(message);
    // A worker is often terminated as soon as its result arrives.
    return countSend(sent, message, () => recorder.stream.flush());
  });
}

function countReceived(target: object, received: MessageCount, hasBegun: () => boolean): void {
  watchMessages(target, ({ data }) => (hasBegun() ? received.add(data).key : undefined));
  listen(target, 'messageerror', () => received.lose());
}

/** `Worker.prototype` of the worker's own realm, which a subclass with a protocol of its own calls in the end. */
function nativeOwnerOfPost(worker: object): object {
  let owner = worker;
  for (let link: object | null = worker; link; link = Object.getPrototypeOf(link) as object | null) {
    if (Object.hasOwn(link, 'postMessage')) owner = link;
  }
  return owner;
}
