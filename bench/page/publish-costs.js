import { instrument } from '@redux-devtools/instrument';
import EventEmitter from 'eventemitter3';
import jsan from 'jsan';
import { configure, PubSubEvent, TracedEvent, traceEmitter } from 'pubscope';
import { legacy_createStore as createStore } from 'redux';
import { order } from './order.js';
import { attachReader } from './reader.js';
import { microsecondsEach } from './timing.js';

let sink = 0;
const SUBSCRIBERS = [({ id }) => void (sink ^= id), ({ units }) => void (sink ^= units), () => void sink++];

function withSubscribers(event) {
  for (const subscriber of SUBSCRIBERS) event.subscribe(subscriber);
  return event;
}

/** The store as the Redux DevTools extension sets it up, with the serialising that it does for each action. */
function reduxStore() {
  const store = createStore(
    (_, action) => action.payload ?? order(0),
    instrument(undefined, { trace: true, traceLimit: 10, maxAge: 50 }),
  );
  for (const subscriber of SUBSCRIBERS) store.subscribe(() => subscriber(store.getState()));
  store.liftedStore.subscribe(() => {
    const { actionsById, nextActionId } = store.liftedStore.getState();
    sink ^= jsan.stringify(actionsById[nextActionId - 1], null, null, true).length;
  });
  return store;
}

/** What no tracer can avoid: one stack of 10 frames, one shallow copy, and the clock around each call. */
function floorPublish(payload) {
  const holder = {};
  Error.captureStackTrace(holder);
  const record = { holder, copy: { ...payload }, time: performance.now() };
  for (const subscriber of SUBSCRIBERS) {
    const start = performance.now();
    subscriber(payload);
    record.time += performance.now() - start;
  }
  return record;
}

/** Compiled afresh for each case: a loop that was shared would be slowed by the shapes it had seen in the others. */
const looping = (step, subject) =>
  // oxlint-disable-next-line no-new-func, typescript/no-implied-eval
  new Function(
    'it',
    'order',
    `return (count) => { for (let id = 0; id < count; id++) ${step}; } // ${sink++}`,
  )(subject, order);

export async function publishCosts() {
  class Order extends TracedEvent {
    static eventName = 'order';
  }
  const listening = (emitter) =>
    SUBSCRIBERS.reduce((each, subscriber) => each.on('order', subscriber), emitter);
  const buses = {
    TracedEvent: ['it.publish(order(id))', withSubscribers(new PubSubEvent()), withSubscribers(new Order())],
    eventemitter3: [
      `it.emit('order', order(id))`,
      listening(new EventEmitter()),
      listening(traceEmitter(new EventEmitter())),
    ],
  };
  const SETTINGS = {
    traced: {},
    noStack: { stackDepth: 0 },
    disabled: { enabled: false },
    ignored: { ignore: ['ord*'] },
  };
  const after = attachReader();
  const cases = {
    floor: { loop: looping('it.kept[id & 63] = it.floorPublish(order(id))', { kept: [], floorPublish }) },
    redux: { loop: looping(`it.dispatch({ type: 'order', payload: order(id) })`, reduxStore()) },
  };
  for (const [bus, [step, plain, traced]] of Object.entries(buses)) {
    cases[`${bus} untraced`] = { loop: looping(step, plain) };
    for (const [name, options] of Object.entries(SETTINGS)) {
      const before = () => configure({ enabled: true, ignore: [], stackDepth: 10, ...options });
      cases[`${bus} ${name}`] = { before, loop: looping(step, traced), after };
    }
  }
  const costs = await microsecondsEach(cases);
  if (!(JSON.parse(after()).total > 0)) throw new Error('nothing was recorded');
  return { buses: Object.keys(buses), costs };
}
