import { expect, onTestFinished, test, vi } from 'vitest';
import { checkTrace } from '../file/check-trace.ts';
import { compileFilter } from '../filter/compile-filter.ts';
import { toTrace } from '../store/to-trace.ts';
import { EPOCH, TraceBuilder } from '../testing/build-trace.ts';
import { HomeHider } from './hide-home.ts';
import { narrowSource } from './narrow-source.ts';
import { gatherKeys, HIDDEN_AT_EXPORT as HIDDEN } from './payload-keys.ts';

const withoutHome = (text, onWeb) => new HomeHider().text(text, onWeb);

test.each([
  ['/home/ada/shop/main.js', '~/shop/main.js'],
  ["open '/Users/ada/a.txt' or /root/b", "open '~/a.txt' or ~/b"],
  ['C:\\Users\\Ada L\\shop\\a.js', '~\\shop\\a.js'],
  ['/mnt/c/Users/ada/a.js', '~/a.js'],
  ['../../home/ada/a.js', '../../~/a.js'],
  ['file:///home/ada/a.js', 'file:///~/a.js'],
  ['/usr/bin:/home/ada/bin [/home/ada/a] `/home/ada/b`', '/usr/bin:~/bin [~/a] `~/b`'],
  ['cwd /Users/ada, C:\\Users\\ada is gone', 'cwd ~, ~ is gone'],
  ['/run?file=%2Fhome%2Fada%2Fa.js&or=C%3A%5CUsers%5Cada%5Cb', '/run?file=~%2Fa.js&or=~%5Cb'],
  ['file://wsl.localhost/Ubuntu/home/ada/a.html', 'file:///~/a.html'],
  ['\\\\wsl$\\Ubuntu\\home\\ada\\a /c/Users/ada/b \\\\?\\C:\\Users\\ada\\c', '~\\a ~/b \\\\?\\~\\c'],
  ['https://example.com/Users/7/orders', 'https://example.com/Users/7/orders'],
  ['http://localhost/home/feed/1', 'http://localhost/home/feed/1'],
  ['src/home/page/a.ts', 'src/home/page/a.ts'],
  ['/users/42/orders', '/users/42/orders'],
  ['/home/feed', '/home/feed'],
])('%s is written as %s', (text, expected) => {
  expect(withoutHome(text)).toBe(expected);
});

test("a web page's routes stay, and its files' paths do not", () => {
  expect(withoutHome('/home/feed/1 /home/ada/a.js', true)).toBe('/home/feed/1 ~/a.js');
  expect(withoutHome('/Users/Edit /Users/7/orders /Users/ada/shop', true)).toBe(
    '/Users/Edit /Users/7/orders ~/shop',
  );
});

test("in Node, the user's own home is hidden wherever it is", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('USERPROFILE', '/srv/people/ada (l)');
  const builder = new TraceBuilder();
  builder.trace.contexts[0].url = 'file:///srv/people/ada%20(l)/shop/';
  builder.publish('Saved', { payload: ['/srv/people/ada (l)', '/srv/people/bo'] });
  const { contexts, publishes } = toTrace(builder.store());
  expect([contexts[0].url, publishes[0].payload]).toEqual(['file:///~/shop/', ['~', '/srv/people/bo']]);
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
  const changed = 'change:/home/ada/a.js';
  const bus = builder.bus(changed);
  builder.publish(changed, { bus, deliveries: [{ to: builder.subscribe(changed, changed, { bus }) }] });
  builder.trace.note = builder.trace.contexts[0].note = 'See /home/ada/a.js';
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
  checkTrace(trace);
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
    { key: 'name', count: 3, example: 'Ada' },
    undefined,
  ]);

  const builder = new TraceBuilder();
  builder.publish('Saved', { payload: payload('Ada') });
  expect(toTrace(builder.store(), { hiddenKeys: new Set(['name', 'class']) }).publishes[0].payload).toEqual(
    payload(HIDDEN),
  );
});

test("a `$type` that is another program's does not keep keys from being hidden", () => {
  const builder = new TraceBuilder();
  builder.publish('Saved', { payload: { $type: 'Shop.Order, Shop', email: 'a@example.com' } });
  const [{ payload }] = toTrace(builder.store(), { hiddenKeys: new Set(['email']) }).publishes;
  expect(payload.email).toEqual(HIDDEN);
});
