import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { transform } from '../transform.ts';
import { markAppCalls } from './mark-app-calls.ts';

const marked = (code, path = '/app/main.js') => transform(path, code, {}, expect.fail, [markAppCalls])?.code;

/** What happens in turn: each note of a role, and each call with its arguments. */
function run(code, hasHooks = true) {
  const log = [];
  const call = (...args) => void log.push(`call(${args.join()})`);
  const appCalls = (role) => (log.push(role), []);
  const bus = { emit: call, $emit: call, on: call, once: call, off: call, save: call };
  runInNewContext(marked(code) ?? code, {
    bus,
    none: undefined,
    ...(hasHooks && { __pubscope: { appCalls } }),
  });
  return log.join(' ');
}

test.for([
  [`bus.emit('a', 1)`, 'publish call(a,1)'],
  [`bus.emit()`, 'publish call()'],
  [`bus.emit('a', /* , */ 1, // last\n)`, 'publish call(a,1)'],
  [`bus['$emit'](...['a', 1])`, 'publish call(a,1)'],
  [`bus.emit.call(bus, 'a')`, 'publish call(a)'],
  [`bus.emit.apply(bus, ['a'])`, 'publish call(a)'],
  [`(0, bus.emit)('a')`, 'publish call(a)'],
  [`bus.on('a'); bus.once('b'); bus.off('c')`, 'subscribe call(a) subscribe call(b) unsubscribe call(c)'],
  [`bus.emit('a', bus.on('b'))`, 'subscribe call(b) publish call(a,)'],
  [`none?.emit('a'); bus.save('b')`, 'call(b)'],
])('%s says its role just before the call, and passes the same arguments', ([code, log]) => {
  expect(run(code)).toBe(log);
});

test('marked code runs where Pubscope is not set up', () => {
  expect(run(`bus.emit('a', 1)`, false)).toBe('call(a,1)');
});

test("a library's calls are left as they are", () => {
  expect(marked(`bus.emit('a')`, '/app/node_modules/library/index.js')).toBeUndefined();
});
