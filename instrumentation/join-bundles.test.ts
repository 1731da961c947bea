import { afterEach, expect, test, vi } from 'vitest';
import { exportTrace } from './export/index.ts';

/** As each bundle has one. */
function loadCopy() {
  vi.resetModules();
  return import('./set-up.ts');
}

const hooks = () => globalThis.__pubscope;
const lastPayload = async () => (await exportTrace()).publishes.at(-1).payload;
const HIDDEN = { $type: 'Redacted' };

async function setUpTwo(firstOptions, laterOptions) {
  const first = await loadCopy();
  first.setUp({ followAsync: false, ...firstOptions });
  const later = await loadCopy();
  later.setUp(laterOptions);
  return { first, later };
}

afterEach(() => {
  for (const key of ['__pubscope', '__pubscopeWaiting', Symbol.for('pubscope.hub')]) delete globalThis[key];
  vi.restoreAllMocks();
});

test('the hooks that code from a released plugin calls are all there', async () => {
  (await loadCopy()).setUp({ followAsync: false });
  const missing = (object, names) => names.split(' ').filter((name) => typeof object[name] !== 'function');
  expect(missing(hooks(), 'emitter usualBus held beginCall endCall asyncCall')).toEqual([]);
  expect(missing(hooks().asyncCall(), 'suspend resume leave iterate delegate suspender')).toEqual([]);
});

test('the set-up module exports all that `pubscope` does', async () => {
  const { setUp: _, ...api } = await loadCopy();
  expect(Object.keys(api).sort()).toEqual(Object.keys(await import('./index.ts')).sort());
});

test("`except` shows a key only if every bundle lists it, and each bundle's `describe` is asked", async () => {
  const { later } = await setUpTwo(
    { redact: { except: ['token', 'password'] }, describe: (value) => value.a },
    { redact: { except: ['token'] }, describe: (value) => value.b },
  );
  new later.TracedEvent().publish({ token: 't', password: 'p', one: { a: 'A' }, two: { b: 'B' } });
  expect(await lastPayload()).toMatchObject({ token: 't', password: HIDDEN, one: 'A', two: 'B' });
});

test('a newer bundle adds the hooks that the first lacks, and replaces none', async () => {
  (await loadCopy()).setUp({ followAsync: false });
  const { held } = hooks();
  const newHook = () => {};
  hooks()[Symbol.for('pubscope.join.1')]({ held() {}, newHook });
  expect([hooks().held, hooks().newHook]).toEqual([held, newHook]);
});

test("a newer bundle's rule that the first cannot read hides all payloads, with one line", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { first } = await setUpTwo({}, {});
  for (const rule of ['one', 'another']) {
    hooks()
      [Symbol.for('pubscope.join.1')]({})
      .setUp({ redact: { [rule]: ['pin'] } });
  }
  first.configure({ redact: {} });
  new first.TracedEvent().publish({ pin: 1234 });
  expect(await lastPayload()).toMatchObject(HIDDEN);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Build them all with one version')]]);
});
