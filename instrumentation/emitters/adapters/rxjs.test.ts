import { setImmediate } from 'node:timers/promises';
import { AsyncSubject, BehaviorSubject, config, filter, map, ReplaySubject, Subject, take } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { exportTrace } from '../../export/index.ts';
import { traced, traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { expectSameBehaviour } from '../testing/differential.ts';
import { deliveriesByPublish, liveNames } from '../testing/read-trace.ts';

freshRecorder();

const withoutThis = (listener) => (value) => listener(value);

const operations = {
  subscribe: (subject, { listener, keep }) =>
    keep(subject.subscribe({ next: withoutThis(listener), error: withoutThis(listener) })),
  observe: (subject, { listener, keep }) =>
    keep(subject.subscribe({ next: listener, error: listener, complete: listener })),
  pipe: (subject, { listener, keep, choice }) =>
    keep(subject.pipe(filter(Boolean), take(choice)).subscribe({ next: withoutThis(listener), error() {} })),
  hide: (subject, { listener, keep }) =>
    keep(subject.asObservable().subscribe({ next: withoutThis(listener), error() {} })),
  next: (subject, { data }) => subject.next(data),
  nextAgain: (subject, { data }) => subject.next(data),
  release: (_, { kept }) => kept?.unsubscribe(),
  stop: (subject, { choice, data }) =>
    data === 1 &&
    [() => subject.complete(), () => subject.error('e'), () => subject.unsubscribe()][choice]?.(),
  look: (subject, { kept }) => [subject.observed, subject.closed, kept?.closed, subject.value],
};

test.each([
  ['Subject', Subject, []],
  ['BehaviorSubject', BehaviorSubject, ['first']],
  ['ReplaySubject', ReplaySubject, [2]],
])('%s behaves the same, traced in place or as a class', async (_, Class, args) => {
  const subject = {
    names: [''],
    plain: () => new Class(...args),
    operations,
    throws: false,
    count: ({ observers }) => observers?.length ?? 0,
  };
  const Traced = traced(Class);
  await expectSameBehaviour({ ...subject, trace: traceEmitter }, 80);
  await expectSameBehaviour({ ...subject, traced: () => new Traced(...args) }, 80);
});

test('earlier, plain, piped and replayed subscribers all appear under their publish', () => {
  const subject = new BehaviorSubject(0);
  subject.subscribe(function early() {});
  traceEmitter(subject, { name: 'total' });
  subject.pipe(map(String), take(2)).subscribe(function piped() {});
  subject.next(1);
  subject.subscribe({ next: function replayed() {} });
  expect(deliveriesByPublish()).toEqual(['total: early ok, piped ok, replayed ok']);
  expect(liveNames()).toEqual(['early', 'replayed']);
  subject.complete();
  expect(liveNames()).toEqual([]);
});

test("an AsyncSubject's last value is delivered under its publish", () => {
  const subject = traceEmitter(new AsyncSubject(), { name: 'result' });
  subject.subscribe(function waiting() {});
  subject.next(1);
  subject.next(2);
  subject.complete();
  expect(deliveriesByPublish()).toEqual(['result: ', 'result: waiting ok']);
});

test("a subscriber's error is recorded, and still reported later and not thrown", async () => {
  const reported = [];
  config.onUnhandledError = (error) => reported.push(error.message);
  onTestFinished(() => void (config.onUnhandledError = null));
  const subject = traceEmitter(new Subject(), { name: 'saved' });
  subject.subscribe(function failing() {
    throw new Error('no');
  });
  subject.subscribe(function after() {});
  subject.next(1);
  expect(deliveriesByPublish()).toEqual(['saved: failing threw, after ok']);
  while (reported.length === 0) await setImmediate();
  expect(reported).toEqual(['no']);
});

test("the site of a subscription through a long pipe is the app's", async () => {
  const subject = traceEmitter(new Subject());
  function follow() {
    subject.pipe(map(String), filter(Boolean), map(Number), take(5)).subscribe(function piped() {});
  }
  follow();
  const { sites, subscriptions } = await exportTrace();
  expect(sites[subscriptions.at(-1).site].name).toBe('follow');
  expect(recorded().subscriptions.at(-1).event).toBe('Subject');
});
