/** What a socket sends. Its subscribers are at the other end, so one subscription stands for the sending. */
import { addDelivery } from '../../../recorder/delivery.ts';
import { beginPublish, endPublish } from '../../../recorder/publish.ts';
import { recorder } from '../../../recorder/recorder.ts';
import type { Publish, Subscription } from '../../../recorder/records.ts';
import { beginSubscription } from '../../../recorder/subscription.ts';
import { runSubscriber } from '../../app-call.ts';
import { labelEmitter } from '../../emitter-bus.ts';
import { eventName } from '../../event-name.ts';
import { ListedEmitter } from '../../listed/listed-emitter.ts';
import type { ListedLibrary } from '../../listed/listed-library.ts';
import { renamedField } from './renamed-field.ts';
import type { Method } from '../../members.ts';
import { perEmitter } from '../../per-emitter.ts';
import type { Tracing } from '../../tracing.ts';
import { outgoingLabel } from './direction.ts';
import { endWith } from '../../../recorder/bus.ts';

interface Sender {
  /** The packets that a client holds until it connects. */
  sendBuffer?: object[];
}

interface Outgoing {
  /** Holds the list of `onAnyOutgoing`. */
  readonly lists: ListedEmitter;
  /** Begun with the first message, so that it is never a subscriber that was not called. */
  sending: Subscription | undefined;
}

interface Send {
  readonly sender: object;
  /** As `the server`. */
  readonly to: string;
  readonly method: Method;
  /** The event's name and then its arguments. */
  readonly message: unknown[];
}

const anyField = renamedField('_anyOutgoingListeners', 'listenersAnyOutgoing');
const anyListenersOf = (sender: Sender) => Reflect.get(sender, anyField(sender)) as unknown[] | undefined;

const library: ListedLibrary<{ sender: Sender }> = {
  label: 'socket',
  publish: [],
  subscribe: [],
  unsubscribe: [],
  wildcard: '*',
  keys: () => ['*'],
  get: ({ sender }) => anyListenersOf(sender),
};

const outgoingOf = perEmitter((sender: Sender): Outgoing => {
  const side = { sender };
  labelEmitter(side, outgoingLabel(sender));
  const lists = new ListedEmitter(side, library);
  lists.syncAll();
  return { lists, sending: undefined };
});

const buffered = new WeakMap<object, Publish>();
let underWay: Publish | undefined;

function sendingOf(outgoing: Outgoing, { to, method }: Send): Subscription | undefined {
  if (!outgoing.sending) {
    const { bus } = outgoing.lists;
    endWith(outgoing, bus);
    const details = { name: `(sent to ${to})`, wildcard: true, adopted: true };
    outgoing.sending = beginSubscription(bus, '*', method, undefined, details);
  }
  return outgoing.sending;
}

/** Records a message around `run`, which sends it. */
export function recordSend(send: Send, run: () => unknown): unknown {
  const sender: Sender = send.sender;
  const event = eventName(send.message[0]);
  let publish: Publish | undefined;
  let sending: Subscription | undefined;
  try {
    if (recorder.settings.isCaptured(event)) {
      const outgoing = outgoingOf(sender);
      sending = sendingOf(outgoing, send);
      publish = beginPublish(outgoing.lists.bus, event, send.message.slice(1), send.method);
    }
  } catch {
    // It goes untraced.
  }
  const outer = underWay;
  const lastHeld = sender.sendBuffer?.at(-1);
  underWay = publish;
  try {
    return runSubscriber(publish && addDelivery(publish, sending, 'queued'), run, undefined, []);
  } finally {
    underWay = outer;
    const held = sender.sendBuffer?.at(-1);
    if (publish && held && held !== lastHeld) buffered.set(held, publish);
    if (publish) endPublish(publish);
  }
}

/** Follows the listeners of `onAnyOutgoing`. */
export function traceOutgoingListeners(tracing: Tracing): void {
  tracing.patch(
    ['onAnyOutgoing', 'prependAnyOutgoing', 'offAnyOutgoing'],
    (original, name) =>
      function method(...args) {
        const { lists } = outgoingOf(tracing.emitterOf(this));
        const result = original.apply(this, args);
        const call = { method, self: this, listener: undefined };
        lists.syncNamed(undefined, { call, atFront: name === 'prependAnyOutgoing' });
        return result;
      },
  );
  tracing.patch(
    ['notifyOutgoingListeners'],
    (original) =>
      function (...args) {
        const sender: Sender = tracing.emitterOf(this);
        const publish = buffered.get(args[0] as object) ?? underWay;
        if (!publish || !anyListenersOf(sender)?.length) return original.apply(this, args);
        const wrappers = outgoingOf(sender)
          .lists.sync('*')
          .map(
            ({ item, subscription }) =>
              (...message: unknown[]) =>
                runSubscriber(addDelivery(publish, subscription, 'queued'), item as Method, this, message),
          );
        // The list is all that this method reads.
        return original.apply({ [anyField(sender)]: wrappers }, args);
      },
  );
}
