import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Recording } from '../../../trace/wire/recording.ts';
import { clearTrace, configure, TracedEvent } from '../../index.ts';
import { freshRecorder, spin } from '../../testing/recorded.ts';
import { recorder } from '../recorder.ts';

freshRecorder();

class Tick extends TracedEvent<number> {}

/** The page's real stream and a real `Recording`, with every batch held until the test lets it through. */
function pageAndPanel(rewrite = (batch) => batch) {
  configure({ enabled: true, stackDepth: 0 });
  clearTrace();
  const event = new Tick();
  const recording = new Recording('panel');
  const send = (command) => recorder.stream.obey(command, (batch) => underWay.push(rewrite(batch)));
  const underWay = [];
  const tokens = new Map<string, ReturnType<Tick['subscribe']>>();
  let made = 0;
  let link = recording.open('file:///', send);
  link.start();

  const flush = () => recorder.stream.flush();
  const take = (at) => underWay.splice(at % underWay.length, 1);
  const steps = {
    subscribe() {
      const name = `listener ${made++}`;
      tokens.set(
        name,
        event.subscribe(() => {}, { name }),
      );
    },
    unsubscribe(at) {
      const name = [...tokens.keys()][at % tokens.size];
      if (!name || !recorder.settings.enabled) return;
      event.unsubscribe(tokens.get(name));
      tokens.delete(name);
    },
    publish: () => event.publish(0),
    flush,
    clearBuffer: clearTrace,
    switchTracing: () => configure({ enabled: !recorder.settings.enabled }),
    deliver: (at) => take(at).forEach(link.receive),
    duplicate: (at) => take(at).forEach((batch) => underWay.push(batch, batch)),
    drop: take,
    restart: () => link.start(),
    reconnect(at) {
      const old = link;
      link = recording.open('file:///', send);
      link.start();
      steps.deliver(at);
      old.close();
    },
  };

  return {
    steps,
    underWay,
    store: recording.store,
    catchUp() {
      flush();
      while (underWay.length > 0) steps.deliver(0);
    },
    liveInPage: () => [...tokens.keys()].sort(),
    shownLive: () =>
      [...recording.store.subscriptions]
        .filter(({ unsubscribedAt }) => unsubscribedAt === undefined)
        .map(({ name }) => name)
        .sort(),
    close() {
      send({ reader: 'panel', type: 'stop' });
      configure({ enabled: true });
      for (const token of tokens.values()) event.unsubscribe(token);
    },
  };
}

const APP = ['subscribe', 'subscribe', 'unsubscribe', 'publish', 'flush', 'flush', 'deliver', 'deliver'];
const FAULTS = ['duplicate', 'drop', 'restart', 'reconnect', 'clearBuffer', 'switchTracing'];

test.each([
  ['batches and snapshots overtake each other', ['restart']],
  ['batches and snapshots are lost', ['drop']],
  ['tracing is switched off and on', ['switchTracing']],
  ['all that happens, with duplicates and new lines', FAULTS],
])('a reader that has caught up shows what is subscribed, when %s', (_, faults) => {
  const step = fc.tuple(fc.constantFrom(...APP, ...faults), fc.nat(5));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (script) => {
      const { steps, store, catchUp, liveInPage, shownLive, close } = pageAndPanel();
      try {
        for (const [name, at] of script) steps[name](at);
        catchUp();
        if (!recorder.settings.enabled) steps.switchTracing();
        // Only a later batch can show that one was lost.
        steps.publish();
        catchUp();

        expect(shownLive()).toEqual(liveInPage());
        const afterEnd = store.publishes.flatMap(({ time, deliveries }) =>
          deliveries.filter(({ subscription }) => time > (subscription.unsubscribedAt ?? Infinity)),
        );
        expect(afterEnd).toHaveLength(0);
      } finally {
        close();
      }
    }),
    { seed: 7, numRuns: 150 },
  );
});

test('listeners stay live while tracing is off', ({ onTestFinished }) => {
  const { steps, catchUp, shownLive, close } = pageAndPanel();
  onTestFinished(close);
  steps.subscribe();
  steps.switchTracing();
  catchUp();
  expect(shownLive()).toEqual(['listener 0']);
});

/** Version 0.1.0 gives no `start`, and lists nothing as live while it is switched off. */
function asReleased(text) {
  const batch = { ...JSON.parse(text), start: undefined };
  return JSON.stringify(batch.live && !batch.context.enabled ? { ...batch, live: [] } : batch);
}

test("an older library's late snapshot ends no listener that came after it", ({ onTestFinished }) => {
  const { steps, underWay, catchUp, shownLive, close } = pageAndPanel(asReleased);
  onTestFinished(close);
  const snapshot = underWay.pop();
  spin(0.01);
  steps.subscribe();
  steps.flush();
  underWay.push(snapshot);
  catchUp();
  expect(shownLive()).toEqual(['listener 0']);
});

test("an older library's listeners are live again once it is switched back on", ({ onTestFinished }) => {
  const { steps, catchUp, shownLive, close } = pageAndPanel(asReleased);
  onTestFinished(close);
  steps.subscribe();
  steps.switchTracing();
  steps.switchTracing();
  catchUp();
  expect(shownLive()).toEqual(['listener 0']);
});

test("a relay's closing note ends the listeners, though its header is an old one", ({ onTestFinished }) => {
  const { steps, underWay, store, catchUp, shownLive, close } = pageAndPanel();
  onTestFinished(close);
  steps.subscribe();
  steps.flush();
  const last = JSON.parse(underWay.at(-1));
  const context = { ...last.context, note: 'The worker was terminated.' };
  underWay.push(JSON.stringify({ ...last, seq: 0, context, live: [] }));
  catchUp();
  expect(shownLive()).toEqual([]);
  expect(store.subscriptions.size).toBe(1);
});
