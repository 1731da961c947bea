import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { configure, traceEmitter } from '../index.ts';
import { freshRecorder, recorded, spin, wireText } from '../testing/recorded.ts';

freshRecorder();

const overhead = () => JSON.parse(wireText().at(-1)).overhead / 1000;

/** The tracer is made slow by a `describe` function, whose time is known. */
function clickWithSlowTracer() {
  let tracerTime = 0;
  configure({
    describe() {
      tracerTime += spin(10);
    },
  });
  const bus = traceEmitter(new EventEmitter());
  bus.on('click', () => {
    for (let count = 0; count < 5; count++) bus.emit('moved', {});
  });
  bus.on('moved', () => spin(1));
  const start = performance.now();
  bus.emit('click');
  const elapsed = performance.now() - start;
  bus.emit('after');
  return { tracerTime, elapsed };
}

test("no duration counts the tracer's own work, and the batch reports it", () => {
  const before = overhead();
  const { tracerTime, elapsed } = clickWithSlowTracer();
  const [click] = recorded().publishes;
  for (const duration of [click.duration, click.deliveries[0].duration]) {
    expect(duration).toBeGreaterThanOrEqual(5);
    expect(duration).toBeLessThanOrEqual(elapsed - tracerTime + 0.1);
  }
  expect(overhead() - before).toBeGreaterThanOrEqual(tracerTime - 0.1);
});

test('nested publishes lie inside their cause, and the next outermost one is at its real time', () => {
  const { elapsed, tracerTime } = clickWithSlowTracer();
  const [click, ...rest] = recorded().publishes;
  const after = rest.pop();
  const [{ start, duration, selfTime }] = click.deliveries;
  expect(rest[0].time).toBeGreaterThanOrEqual(start);
  expect(rest[4].time + rest[4].duration).toBeLessThanOrEqual(start + duration + 0.002);
  expect(selfTime).toBeCloseTo(duration - rest.reduce((sum, each) => sum + each.duration, 0), 2);
  expect(after.time - click.time).toBeGreaterThanOrEqual(tracerTime + 5 - 0.1);
  expect(click.duration).toBeLessThan(elapsed);
});

test("looking into an unsubscribe that removed nothing is not the listener's time", () => {
  let tracerTime = 0;
  // Only the tracer asks for the function's name.
  const stranger = new Proxy(() => {}, {
    getOwnPropertyDescriptor(target, key) {
      if (key === 'name') tracerTime += spin(5);
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
  });
  const bus = traceEmitter(new EventEmitter());
  bus.on('close', () => bus.off('moved', stranger));
  const start = performance.now();
  bus.emit('close');
  const elapsed = performance.now() - start;
  expect(tracerTime).toBeGreaterThan(0);
  expect(recorded().publishes[0].deliveries[0].selfTime).toBeLessThanOrEqual(elapsed - tracerTime + 0.1);
});
