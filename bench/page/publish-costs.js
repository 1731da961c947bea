import { instrument } from '@redux-devtools/instrument';
import jsan from 'jsan';
import { configure, PubSubEvent, TracedEvent } from 'pubscope';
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

export async function publishCosts() {
  const plain = withSubscribers(new (class extends PubSubEvent {})());
  const traced = withSubscribers(
    new (class extends TracedEvent {
      static eventName = 'order';
    })(),
  );
  const store = reduxStore();
  const after = attachReader();
  const using = (options) => () => configure({ enabled: true, ignore: [], stackDepth: 10, ...options });
  const kept = [];
  const cases = {
    untraced: {
      loop: (count) => {
        for (let id = 0; id < count; id++) plain.publish(order(id));
      },
    },
    floor: {
      loop: (count) => {
        for (let id = 0; id < count; id++) kept[id & 63] = floorPublish(order(id));
      },
    },
    redux: {
      loop: (count) => {
        for (let id = 0; id < count; id++) store.dispatch({ type: 'order', payload: order(id) });
      },
    },
    traced: {
      before: using({}),
      after,
      loop: (count) => {
        for (let id = 0; id < count; id++) traced.publish(order(id));
      },
    },
    noStack: {
      before: using({ stackDepth: 0 }),
      after,
      loop: (count) => {
        for (let id = 0; id < count; id++) traced.publish(order(id));
      },
    },
    disabled: {
      before: using({ enabled: false }),
      after,
      loop: (count) => {
        for (let id = 0; id < count; id++) traced.publish(order(id));
      },
    },
    ignored: {
      before: using({ ignore: ['ord*'] }),
      after,
      loop: (count) => {
        for (let id = 0; id < count; id++) traced.publish(order(id));
      },
    },
  };
  const costs = await microsecondsEach(cases);
  if (!(JSON.parse(after()).total > 0)) throw new Error('nothing was recorded');
  return { TracedEvent: costs };
}
