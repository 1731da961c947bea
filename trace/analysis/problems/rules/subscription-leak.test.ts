import { expect, test } from 'vitest';
import { fromTrace } from '../../../store/from-trace.ts';
import { toTrace } from '../../../store/to-trace.ts';
import { TraceBuilder } from '../../../testing/build-trace.ts';
import { findProblems } from '../find-problems.ts';

/** Copies from one line, a second apart. A frame that begins with `~` is a library's. */
function leaksOf(count: number, frames: string[] | ((n: number) => string[]), fields?) {
  const trace = new TraceBuilder();
  const bus = trace.bus('shop');
  for (let n = 0; n < count; n++) {
    const names = typeof frames === 'function' ? frames(n) : frames;
    const stack = names.map((name) => trace.site(name.replace('~', ''), { library: name.startsWith('~') }));
    const at = (n + 1) * 1000;
    trace.subscribe('saved', 'draw', { bus, at, site: stack[0], stack, ...fields?.(n, trace, at) });
  }
  const problems = findProblems(trace.store());
  expect(findProblems(fromTrace(JSON.parse(JSON.stringify(toTrace(trace.store())))))).toEqual(problems);
  return problems.filter(({ kind }) => kind === 'subscription-leak').map(({ message }) => message);
}

/** Each copy is made while `event` is delivered. */
function during(event: string, { hasOwnHandler = false } = {}) {
  let handler;
  return (n, trace, at) => {
    if (!handler || hasOwnHandler)
      handler = trace.subscribe(event, `View.on${n}`, { bus: trace.bus('other') });
    const deliveries = [{ to: handler, duration: 2 }];
    trace.publish(event, { bus: handler.bus, at: at - 1, deliveries });
    return { occasion: { serial: n + 1, name: event } };
  };
}

function version(n, trace) {
  const site = { name: 'start', file: 'src/a.ts', line: 5 + n, column: 1, mapped: true };
  const index = trace.trace.sites.push({ ...site, ...(n > 0 && { hotVersion: '17' }) }) - 1;
  return { site: index, stack: [index] };
}

const strict = (n) => ['Inbox', n === 0 ? '~commitPassiveMountOnFiber' : '~invokePassiveEffectMountInDEV'];

test.each([
  ['StrictMode ran its effect again', () => leaksOf(2, strict)],
  ['hot update', () => leaksOf(2, [], version)],
  ['again on each connect', () => leaksOf(2, ['View.wire'], during('connect'))],
  ['one object subscribed again', () => leaksOf(2, ['View.wire'], () => ({ owner: 4 }))],
  ['open subscribes each time', () => leaksOf(2, ['Dialog.open'])],
  ['watch adds a listener for each call from App.poll', () => leaksOf(3, ['~watch', 'App.poll'])],
])('a leak is explained by "%s"', (reason, leaks) => {
  expect(leaks()).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['two widgets', () => leaksOf(2, ['View.wire'])],
  ['two objects that each open once', () => leaksOf(2, ['Dialog.open'], (n) => ({ owner: n + 1 }))],
  [
    'two widgets with a handler each',
    () => leaksOf(2, ['View.wire'], during('open', { hasOwnHandler: true })),
  ],
  ['a widget made on each click', () => leaksOf(3, ['View.constructor', 'App.run'], during('click'))],
  ['a list that grows', () => leaksOf(12, ['Row.constructor'])],
  ['a list that grows by events', () => leaksOf(12, ['View.wire'], during('item:added'))],
  ['one for each connection', () => leaksOf(3, ['Feed.wire'], during('connection'))],
  ['an effect with a clean-up', () => leaksOf(2, strict, (n) => (n === 0 ? { until: 1500 } : {}))],
  [
    'a library that serves many objects',
    () => leaksOf(12, ['~watch', 'App.poll'], (n) => ({ owner: n + 1 })),
  ],
])('%s: no leak', (_, leaks) => {
  expect(leaks()).toEqual([]);
});
