import NodeEmitter from 'node:events';
import { describe, expect, test } from 'vitest';
import { traceEmitter } from '../index.ts';
import { freshRecorder } from '../testing/recorded.ts';
import { runNode } from '../testing/run-node.ts';
import { LISTED_LIBRARIES } from './testing/listed-libraries.ts';
import { bundleLibrary, runLibrary } from './testing/load-library.ts';
import { deliveriesByPublish, liveNames } from './testing/read-trace.ts';

freshRecorder();

function early() {}
function late() {}

/** Wraps methods in place and keeps no word of what it wrapped. Returns the names of those that were called. */
function wrap(owner, names) {
  const called = new Set();
  for (const name of names) {
    const original = owner[name];
    owner[name] = function (...args) {
      called.add(name);
      return original.apply(this, args);
    };
  }
  return called;
}

describe.each(LISTED_LIBRARIES)('$title', ({ path, classIn, create, args = [], on, emit, removers }) => {
  const code = path.startsWith('node:') ? undefined : bundleLibrary(path);

  test.each(['before', 'after'])('is traced alike if its methods are wrapped %s that', (order) => {
    const module = code ? runLibrary(code) : class extends NodeEmitter {};
    const emitter = classIn ? new (classIn(module))(...args) : create(module);
    const names = path === 'nanoevents' ? [on] : [emit, on];
    emitter[on]('a', early);
    if (order === 'after') traceEmitter(emitter);
    const called = wrap(classIn ? classIn(module).prototype : emitter, names);
    if (order === 'before') traceEmitter(emitter);

    const handle = emitter[on]('b', late);
    emitter[emit]('a');
    emitter[emit]('b');
    removers[0](emitter, 'b', late, handle);
    expect(deliveriesByPublish()).toEqual(['a: early ok', 'b: late ok']);
    expect(liveNames()).toEqual(['early']);
    expect(called).toEqual(new Set(names));
  });
});

test('a later wrapper of one of two aliases is called for that one', () => {
  class Base extends NodeEmitter {}
  const emitter = traceEmitter(new Base());
  const called = wrap(Base.prototype, ['addListener']);
  emitter.on('a', early);
  expect([...called]).toEqual([]);
  emitter.addListener('a', late);
  expect([...called]).toEqual(['addListener']);
});

test.each(['before', 'after'])('node:domain, loaded %s tracing, works and sees no wrapper', (order) => {
  const { lines } = runNode(`
    import { EventEmitter } from 'node:events';
    import { traceEmitter } from './index.ts';
    ${order === 'before' ? `await import('node:domain');` : ''}
    const emitter = traceEmitter(new EventEmitter());
    const domain = (await import('node:domain')).create();
    domain.add(emitter);
    domain.on('error', (error) => console.log(error.message));
    const listener = () => {};
    emitter.once('a', listener);
    console.log(emitter.rawListeners('a')[0].listener === listener);
    emitter.emit('error', new Error('handled'));
  `);
  expect(lines).toEqual(['true', 'handled']);
});

test('an error keeps its message under --frozen-intrinsics', () => {
  const { lines } = runNode(
    `import { describeError } from './capture/describe-error.ts';
    import { recorder } from './recorder/recorder.ts';
    const { name, message } = describeError(new RangeError('out of stock'), recorder.settings.forBus({}));
    console.log(name, message);`,
    '--frozen-intrinsics',
  );
  expect(lines).toEqual(['RangeError out of stock']);
});
