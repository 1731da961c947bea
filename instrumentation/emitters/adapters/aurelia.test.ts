import { EventAggregator as Aurelia2 } from '@aurelia/kernel';
import { EventAggregator as Aurelia1 } from 'aurelia-event-aggregator';
import { describe, expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

class Message {}
class Urgent extends Message {}

describe.each([
  ['Aurelia 1', Aurelia1],
  ['Aurelia 2', Aurelia2],
])('%s', (_, Base) => {
  testSameBehaviour({
    Base,
    names: ['a', 'a', 'b', Message, Urgent, ''],
    plain: () => new Base(),
    operations: {
      subscribe: (bus, { name, listener, keep }) => keep(bus.subscribe(name, listener)),
      publish: (bus, { name, data }) => bus.publish(typeof name === 'string' ? name : new name(), data),
      once: (bus, { name, listener, keep }) => keep(bus.subscribeOnce(name, listener)),
      dispose: (_, { kept }) => kept && [Object.keys(kept), kept.dispose()],
    },
    // A `subscribeOnce` from before tracing cannot be named after its listener.
    early: ['subscribe', 'dispose'],
  });

  test('a message is published under its class, and reaches the subscribers of its base class', () => {
    const bus = traceEmitter(new Base());
    const subscription = bus.subscribe(Message, function onMessage() {});
    bus.publish(new Urgent());
    subscription.dispose();
    const { publishes, subscriptions } = recorded();
    expect(publishes.map(({ event }) => event)).toEqual(['Urgent']);
    expect(subscriptions.find(({ id }) => id === publishes[0].deliveries[0].subscription)).toMatchObject({
      event: 'Message',
      name: 'onMessage',
      unsubscribedAt: expect.any(Number),
    });
  });
});
