import { expect, test } from 'vitest';
import { appScope } from '../../trace/analysis/app-traffic/app-scope.ts';
import { AppTraffic } from '../../trace/analysis/app-traffic/app-traffic.ts';
import { scanProblems } from '../../trace/analysis/problems/find-problems.ts';
import { compileFilter } from '../../trace/filter/compile-filter.ts';
import { runToEnd } from '../../trace/store/run-to-end.ts';
import { EPOCH, TraceBuilder } from '../../trace/testing/build-trace.ts';
import { problemScope } from './problem-scope.ts';

const builder = new TraceBuilder();
const deliveries = ['Chart.draw', 'Table.draw'].map((name) => ({
  to: builder.subscribe('Saved', name),
  duration: 30,
}));
builder.publish('Ready', { at: 10 });
builder.subscribe('Ready', 'Menu.build', { at: 20 });
builder.publish('Saved', { at: 100, deliveries });
builder.publish('Saved', { at: 200, deliveries });

function listed(filter: string, from?: number, to = Infinity) {
  const range = from === undefined ? null : { start: EPOCH + from, end: EPOCH + to };
  const scan = scanProblems(builder.store(), problemScope(compileFilter(filter), range));
  let step = scan.next();
  while (!step.done) step = scan.next();
  return step.value.findings.map(({ subscription, count }) => `${subscription!.name} ${count}`);
}

test.each([
  ['to:Chart', ['Chart.draw 2']],
  ['to:Menu', ['Menu.build 1']],
  ['-event:Ready', ['Chart.draw 2', 'Table.draw 2']],
  ['-from:App.run', []],
  ['-to:Menu', ['Chart.draw 2', 'Table.draw 2']],
])('the filter %s leaves %j', (filter, expected) => {
  expect(listed(filter)).toEqual(expected);
});

test('a time range counts the occurrences in it, and does not change their kind', () => {
  expect(listed('', 150)).toEqual(['Chart.draw 1', 'Table.draw 1']);
  expect(listed('', 5, 15)).toEqual(['Menu.build 1']);
});

test("a library's own problem is set aside and counted, unless it is an error", () => {
  const library = new TraceBuilder();
  for (const name of ['Lib.run', 'Lib.draw', 'Lib.load']) library.site(name, { library: true });
  const slow = { to: library.subscribe('Tick', 'Lib.draw'), duration: 30 };
  const error = { name: 'Error', message: 'lost', stack: [] };
  const failing = { to: library.subscribe('Load', 'Lib.load'), outcome: 'threw', error };
  library.publish('Tick', { from: 'Lib.run', deliveries: [slow] });
  library.publish('Load', { from: 'Lib.run', deliveries: [failing] });
  const traffic = new AppTraffic(library.store());
  expect(runToEnd(scanProblems(traffic, undefined, appScope(traffic.filter)))).toMatchObject({
    findings: [{ kind: 'subscriber-error' }],
    total: 1,
    setAside: 1,
  });
});
