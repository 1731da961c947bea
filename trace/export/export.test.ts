import { expect, test } from 'vitest';
import { checkReferences } from '../file/check-references.ts';
import { compileFilter } from '../filter/compile-filter.ts';
import { toTrace } from '../store/to-trace.ts';
import { EPOCH, TraceBuilder } from '../testing/build-trace.ts';
import { withoutHome } from './hide-home.ts';
import { narrowSource } from './narrow-source.ts';
import { gatherKeys, HIDDEN_AT_EXPORT as HIDDEN } from './payload-keys.ts';

test.each([
  ['/home/ada/shop/main.js', '~/shop/main.js'],
  ["open '/Users/ada/a.txt' or /root/b", "open '~/a.txt' or ~/b"],
  ['C:\\Users\\Ada L\\shop\\a.js', '~\\shop\\a.js'],
  ['/mnt/c/Users/ada/a.js', '~/a.js'],
  ['../../home/ada/a.js', '../..~/a.js'],
  ['http://localhost/home/feed/1', 'http://localhost/home/feed/1'],
  ['src/home/page/a.ts', 'src/home/page/a.ts'],
  ['/users/42/orders', '/users/42/orders'],
  ['/home/feed', '/home/feed'],
])('%s is written as %s', (text, expected) => {
  expect(withoutHome(text)).toBe(expected);
});

test("a web page's routes stay, and its files' paths do not", () => {
  expect(withoutHome('/home/feed/1 /home/ada/a.js', true)).toBe('/home/feed/1 ~/a.js');
});

test('no part of an export has a home directory', () => {
  const builder = new TraceBuilder();
  builder.trace.contexts[0].url = 'file:///C:/Users/ada/shop/';
  builder.site('App.run', {
    file: 'http://localhost/@fs/home/ada/lib.js',
    mapped: false,
    reason: 'No /home/ada/lib.js.map',
  });
  const error = { name: 'Error', message: 'at file:///home/ada/a.js', stack: [] };
  builder.publish('Saved', {
    payload: { '/home/ada/a': ['C:\\Users\\ada\\b'] },
    deliveries: [{ to: builder.subscribe('Saved', 'save'), outcome: 'threw', error }],
  });
  const trace = toTrace(builder.store());
  expect(JSON.stringify(trace)).not.toContain('ada');
  expect([trace.contexts[0].url, trace.publishes[0].payload]).toEqual([
    'file:///~/shop/',
    { '~/a': ['~\\b'] },
  ]);
});

test('a narrowed export has the causes and subscriptions that it refers to, and counts the rest', () => {
  const builder = new TraceBuilder();
  const [relay, view] = [builder.subscribe('Clicked', 'relay'), builder.subscribe('Saved', 'show')];
  builder.subscribe('Ticked', 'tick');
  builder.subscribe('Saved', 'gone', { until: 1 });
  const click = builder.publish('Clicked', { at: 2, deliveries: [{ to: relay, duration: 10 }] });
  builder.publish('Saved', { at: 8, cause: click.deliveries[0].id, deliveries: [{ to: view }] });
  builder.publish('Ticked', { at: 9 });
  builder.publish('Saved', { at: 30 });
  const trace = toTrace(
    narrowSource(builder.store(), compileFilter('event:saved'), { start: EPOCH + 5, end: EPOCH + 20 }),
  );
  checkReferences(trace);
  expect(trace.publishes.map(({ event, cause }) => [event, cause])).toEqual([
    ['Clicked', null],
    ['Saved', 'p1.1'],
  ]);
  expect(trace.subscriptions.map(({ name }) => name)).toEqual(['relay', 'show']);
  expect(trace.unrecorded).toBe(2);
});

test('keys are found and hidden at any depth, in instances and in maps, and tags stay whole', () => {
  const payload = (name) => ({
    list: [{ name }],
    user: { $type: 'Object', class: 'User', fields: { name, $$type: 1 } },
    map: { $type: 'Map', entries: [['name', name]] },
    file: { $type: 'Binary', class: 'File', size: 1 },
    token: { $type: 'Redacted', rule: 'key:token' },
  });
  const keys = new Map();
  gatherKeys(JSON.stringify(payload('Ada')), keys);
  expect([...keys.keys()]).toEqual(['list', 'name', 'user', '$type', 'map', 'file', 'token']);
  expect([keys.get('name'), keys.get('token').example]).toEqual([
    { key: 'name', count: 3, example: '"Ada"' },
    undefined,
  ]);

  const builder = new TraceBuilder();
  builder.publish('Saved', { payload: payload('Ada') });
  expect(toTrace(builder.store(), { hiddenKeys: new Set(['name', 'class']) }).publishes[0].payload).toEqual(
    payload(HIDDEN),
  );
});
