/**
 * Both ends of the line between a worker and its owner. They count from the message with which `traceWorker`
 * begins, or under a plugin from the worker's start, and go on counting while `followAsync` is off.
 */
import { OWN_LINE } from '../../trace/wire/protocol.ts';
import { currentOrigin } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import { listen, randomId, theHub } from '../recorder/stream/hub.ts';
import { MessageCount } from './message-count.ts';
import { watchMessages } from './receiving.ts';
import { recordSent } from './sending.ts';

type Post = (this: unknown, ...args: unknown[]) => unknown;

const TO_WORKER = '>';
const TO_OWNER = '<';

const lines = new WeakMap<object, string>();
const sentTo = new WeakMap<object, MessageCount>();
/** The objects whose `postMessage` is wrapped. */
const wrapped = new WeakSet<object>();

const hasMetOwner = (): boolean => theHub().announce !== undefined;

/** The owner's name for the line, which it puts in the worker's batches. */
export function lineTo(worker: object): string {
  if (!lines.has(worker)) lines.set(worker, randomId());
  return lines.get(worker)!;
}

/** In the owner, at the point from which the worker counts. Does nothing without `followAsync`. */
export function followWorker(worker: object): void {
  if (!recorder.inherited || sentTo.has(worker)) return;
  const line = lineTo(worker);
  sentTo.set(worker, new MessageCount(line + TO_WORKER));
  countReceived(worker, new MessageCount(line + TO_OWNER), () => true);
  countPosts(nativeOwnerOfPost(worker));
}

/** Once for each `Worker.prototype`. */
export function countPosts(prototype: object): void {
  wrapPost(prototype, (post, self, args) => {
    const sent = sentTo.get(self as object);
    return sent
      ? postCounted(sent, args[0], () => Reflect.apply(post, self, args))
      : Reflect.apply(post, self, args);
  });
}

/** In the worker. Once it has met its owner, it is too late to begin. */
export function followOwner(): void {
  if (hasMetOwner()) return;
  const sent = new MessageCount(OWN_LINE + TO_OWNER);
  countReceived(globalThis, new MessageCount(OWN_LINE + TO_WORKER), hasMetOwner);
  wrapPost(globalThis, (post, self, args) => {
    // The owner may not be listening yet.
    if (!hasMetOwner()) sent.doubt(args[0]);
    return postCounted(sent, args[0], (isRecorded) => {
      // A worker is often terminated as soon as its result arrives.
      if (isRecorded) recorder.stream.flush();
      return Reflect.apply(post, self, args);
    });
  });
}

function countReceived(target: object, received: MessageCount, hasBegun: () => boolean): void {
  watchMessages(target, ({ data }) => (hasBegun() ? received.add(data).key : undefined));
  listen(target, 'messageerror', () => received.lose());
}

function postCounted(sent: MessageCount, message: unknown, post: (isRecorded: boolean) => unknown): unknown {
  const { key, takeBack } = sent.add(message);
  const origin = recorder.inherited && currentOrigin();
  const isRecorded = key !== undefined && origin !== undefined;
  if (isRecorded) recordSent(key, origin);
  let wasSent = false;
  try {
    const result = post(isRecorded);
    wasSent = true;
    return result;
  } finally {
    if (!wasSent) takeBack();
    if (!wasSent && isRecorded) recordSent(key, {});
  }
}

/** `Worker.prototype` of the worker's own realm, which a subclass with a protocol of its own calls in the end. */
function nativeOwnerOfPost(worker: object): object {
  let owner = worker;
  for (let link: object | null = worker; link; link = Object.getPrototypeOf(link) as object | null) {
    if (Object.hasOwn(link, 'postMessage')) owner = link;
  }
  return owner;
}

function wrapPost(owner: object, apply: (post: Post, self: unknown, args: unknown[]) => unknown): void {
  if (wrapped.has(owner)) return;
  wrapped.add(owner);
  Reflect.set(owner, 'postMessage', new Proxy(Reflect.get(owner, 'postMessage') as Post, { apply }));
}
