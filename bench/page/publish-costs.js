import { instrument } from '@redux-devtools/instrument';
import EventEmitter from 'eventemitter3';
import jsan from 'jsan';
import * as current from 'pubscope';
import { legacy_createStore as createStore } from 'redux';
import { setUp } from '../../dist/pubscope-set-up.js';
import { baseline } from './baseline.js';
import { order } from './order.js';
import { STEPS } from './publish-steps.js';
import { attachReader } from './reader.js';
import { microsecondsByRound } from './timing.js';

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

const reduxCase = () => ({
  loop: looping(`it.dispatch({ type: 'order', payload: order(id) })`, reduxStore()),
});

const listening = (emitter) =>
  SUBSCRIBERS.reduce((each, subscriber) => each.on('order', subscriber), emitter);

const BUSES = {
  TracedEvent: {
    untraced: () => withSubscribers(new current.PubSubEvent()),
    traced({ TracedEvent }) {
      class Order extends TracedEvent {
        static eventName = 'order';
      }
      return withSubscribers(new Order());
    },
  },
  eventemitter3: {
    untraced: () => listening(new EventEmitter()),
    traced: ({ traceEmitter }) => listening(traceEmitter(new EventEmitter())),
  },
};

const SETTINGS = {
  traced: {},
  noStack: { stackDepth: 0 },
  disabled: { enabled: false },
  ignored: { ignore: ['ord*'] },
};

/** Runs a case once, and returns the id of the recorder that took its publish. */
function recorderOf({ before, loop, after }) {
  before();
  const earlier = after();
  loop(1);
  const batch = after();
  if (batch === earlier || !(JSON.parse(batch).total > 0)) throw new Error('nothing was recorded');
  return JSON.parse(batch).source;
}

export async function publishCosts() {
  const libraries = [{ library: current, suffix: '' }];
  if (baseline) libraries.push({ library: baseline, suffix: ' baseline' });
  const buses = Object.entries(BUSES).map(([bus, { untraced, traced }]) => ({
    bus,
    step: STEPS[bus],
    plain: untraced(),
    subjects: libraries.map((each) => ({ ...each, subject: traced(each.library) })),
  }));
  // Only now: a library hears no reader until it has a traced bus.
  const after = attachReader();
  const cases = {
    floor: { loop: looping('it.kept[id & 63] = it.floorPublish(order(id))', { kept: [], floorPublish }) },
    redux: reduxCase(),
  };
  for (const { bus, step, plain, subjects } of buses) {
    cases[`${bus} untraced`] = { loop: looping(step, plain) };
    for (const [name, options] of Object.entries(SETTINGS)) {
      for (const { library, suffix, subject } of subjects) {
        const before = () => library.configure({ enabled: true, ignore: [], stackDepth: 10, ...options });
        cases[`${bus} ${name}${suffix}`] = { before, loop: looping(step, subject), after };
      }
    }
  }
  const costs = await microsecondsByRound(cases);
  for (const bus of Object.keys(BUSES)) {
    const recorders = new Set(libraries.map(({ suffix }) => recorderOf(cases[`${bus} traced${suffix}`])));
    if (recorders.size < libraries.length) throw new Error(`one library recorded ${bus} for both`);
  }
  return { buses: Object.keys(BUSES), costs };
}

/** As under the plugin with `stackDepth: 0`. `markedSteps` are `STEPS` as it rewrites them. */
export async function markedCosts(markedSteps) {
  setUp({ stackDepth: 0 });
  const after = attachReader();
  const cases = { redux: reduxCase() };
  for (const [bus, { traced }] of Object.entries(BUSES)) {
    for (const thin of [false, true]) {
      const before = () => current.configure({ thin });
      cases[`${bus}, thin: ${thin}`] = { before, loop: looping(markedSteps[bus], traced(current)), after };
    }
  }
  const costs = await microsecondsByRound(cases);
  for (const bus of Object.keys(BUSES)) {
    const { before, loop } = cases[`${bus}, thin: false`];
    before();
    loop(1);
    if (!after().includes('"eval"')) throw new Error(`a publish on ${bus} has no site in its loop`);
  }
  return costs;
}
