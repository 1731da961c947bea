import NodeEmitter from 'node:events';
import { minifySync } from 'vite';
import { describe, expect, test } from 'vitest';
import { clearTrace, traced, traceEmitter } from '../../index.ts';
import { collectUntil } from '../../testing/collect.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { LISTED_LIBRARIES } from '../testing/listed-libraries.ts';
import { bundleLibrary, runLibrary } from '../testing/load-library.ts';

freshRecorder();

/** Each publish with its subscriptions and sites filled in. */
function publishes() {
  const { publishes, subscriptions, sites } = recorded();
  const callerAt = (site) => sites[site]?.name.split('.').at(-1);
  return publishes.map((publish) => ({
    ...publish,
    caller: callerAt(publish.site),
    reached: publish.deliveries.map(({ subscription, outcome }) => {
      const found = subscriptions.find(({ id }) => id === subscription);
      return { ...found, outcome, caller: callerAt(found.site) };
    }),
  }));
}
const reached = (field = 'name') => publishes().map((publish) => publish.reached.map((each) => each[field]));

function first() {}
function second() {}
function fail() {
  throw new Error('failed');
}

const LIBRARIES = LISTED_LIBRARIES.map((library) => {
  const { path, classIn, args = [], on, emit } = library;
  const isBuiltIn = path.startsWith('node:');
  const code = isBuiltIn ? '' : bundleLibrary(path);
  const load = () => (isBuiltIn ? class extends NodeEmitter {} : runLibrary(code));
  const module = load();
  const create = library.create ?? ((from) => new (classIn(from))(...args));
  const tracedEmitter = () => traceEmitter(create(module));

  function expectOnePublish(emitter) {
    clearTrace();
    emitter[on]('a', first);
    emitter[emit]('a', { n: 1 });
    expect(publishes()).toMatchObject([
      { event: 'a', payload: { n: 1 }, reached: [{ name: 'first', outcome: 'ok' }] },
    ]);
  }

  return { ...library, args, isBuiltIn, code, load, module, create, tracedEmitter, expectOnePublish };
});

describe.each(LIBRARIES)('$title', (library) => {
  const {
    classIn,
    args,
    on,
    once,
    emit,
    removers,
    catches,
    module,
    create,
    tracedEmitter,
    expectOnePublish,
  } = library;

  test('each call of a listener is one delivery', () => {
    const emitter = tracedEmitter();
    const calls = [];
    const listeners = {
      one: () => calls.push('one'),
      two: () => calls.push('two'),
      other: () => calls.push('other'),
    };
    emitter[on]('a', listeners.one);
    emitter[on]('a', listeners.two);
    emitter[on]('b', listeners.other);
    for (const name of ['a', 'b', 'c']) emitter[emit](name);
    expect(reached()).toEqual([calls.slice(0, 2), ['other'], []]);
    expect(publishes().map(({ untraced }) => untraced)).toEqual([undefined, undefined, undefined]);
  });

  test('sites are the calls of the app, also inside a listener', () => {
    const emitter = tracedEmitter();
    function relay() {
      emitter[on]('b', second);
      emitter[emit]('b');
    }
    (function subscriber() {
      emitter[once ?? on]('a', relay);
    })();
    (function publisher() {
      emitter[emit]('a');
    })();
    const [outer, inner] = publishes();
    expect(outer).toMatchObject({ caller: 'publisher', reached: [{ name: 'relay', caller: 'subscriber' }] });
    expect(inner).toMatchObject({
      caller: 'relay',
      cause: outer.deliveries[0].id,
      reached: [{ name: 'second', caller: 'relay' }],
    });
  });

  test('every way of unsubscribing ends the subscription', () => {
    for (const remove of removers) {
      clearTrace();
      const emitter = tracedEmitter();
      const handle = emitter[on]('a', first);
      emitter[emit]('a');
      expect(reached('unsubscribedAt')).toEqual([[undefined]]);
      remove(emitter, 'a', first, handle);
      expect(reached('unsubscribedAt')).toEqual([[expect.any(Number)]]);
    }
  });

  test('earlier listeners are adopted', () => {
    const emitter = create(module);
    emitter[on]('a', first);
    traceEmitter(emitter)[emit]('a');
    expect(publishes()).toMatchObject([{ reached: [{ name: 'first', adopted: true, site: null }] }]);
  });

  test('listeners that a throw keeps from running are skipped', () => {
    const emitter = tracedEmitter();
    for (const listener of [first, fail, second]) emitter[on]('a', listener);
    let error;
    try {
      emitter[emit]('a');
    } catch (thrown) {
      error = thrown;
    }
    expect(error?.message).toBe(catches ? undefined : 'failed');
    expect(reached('outcome')).toEqual([['ok', 'threw', catches ? 'ok' : 'skipped']]);
  });

  test('instances are separate buses, and are garbage collected', async () => {
    const Class = classIn && traced(classIn(module));
    const references = [tracedEmitter, Class ? () => new Class(...args) : tracedEmitter].flatMap((make) =>
      [make(), make()].map((emitter) => {
        emitter[on]('a', () => emitter);
        emitter[emit]('a', { emitter });
        return new WeakRef(emitter);
      }),
    );
    expect(new Set(publishes().map(({ bus }) => bus)).size).toBe(4);
    expect(await collectUntil(() => references.every((reference) => !reference.deref()))).toBe(true);
  });

  test('tracing twice records each publish once', () => expectOnePublish(traceEmitter(tracedEmitter())));
});

describe.each(LIBRARIES.filter(({ isBuiltIn }) => !isBuiltIn))('$title', (library) => {
  const { path, classIn, on, emit, code, create, expectOnePublish } = library;

  test.each([
    ['esbuild', () => bundleLibrary(path, true)],
    ['Vite', () => minifySync('library.cjs', code).code],
  ])('is recognised after minifying by %s', (_, minify) => {
    const minified = minify();
    expect(minified.length).toBeLessThan(code.length);
    const copy = runLibrary(minified);
    // Only this library's own adapter finds a listener from before tracing.
    const emitter = create(copy);
    emitter[on]('early', second);
    traceEmitter(classIn ? classIn(copy).prototype : emitter);
    expectOnePublish(emitter);
    emitter[emit]('early');
    expect(reached().at(-1)).toEqual(['second']);
  });
});

describe.each(LIBRARIES.filter(({ once }) => once))('$title', (library) => {
  const { once, emit, module, create, tracedEmitter } = library;

  test('a once subscription keeps its name, and ends when it is called', () => {
    const emitter = tracedEmitter();
    emitter[once]('a', first);
    emitter[emit]('a');
    expect(publishes()).toMatchObject([{ reached: [{ name: 'first', unsubscribedAt: expect.any(Number) }] }]);
  });

  test('so does one from before tracing', () => {
    const emitter = create(module);
    emitter[once]('a', first);
    traceEmitter(emitter)[emit]('a');
    expect(reached('unsubscribedAt')).toEqual([[expect.any(Number)]]);
  });
});

describe.each(LIBRARIES.filter(({ onAll }) => onAll))('$title', (library) => {
  const { emit, onAll, tracedEmitter } = library;

  test('a wildcard subscriber appears under the event that it received', () => {
    const emitter = tracedEmitter();
    onAll(emitter, first);
    emitter[emit]('a');
    emitter[emit]('b');
    expect(publishes()).toMatchObject(
      ['a', 'b'].map((event) => ({ event, reached: [{ name: 'first', wildcard: true }] })),
    );
  });
});

describe.each(LIBRARIES.filter(({ catches }) => !catches))('$title', (library) => {
  const { on, emit, tracedEmitter } = library;

  test('a listener is skipped even if a nested publish has called it', () => {
    const emitter = tracedEmitter();
    let depth = 0;
    emitter[on]('a', first);
    emitter[on]('a', () => {
      if (depth++) return;
      emitter[emit]('a');
      fail();
    });
    emitter[on]('a', second);
    expect(() => emitter[emit]('a')).toThrow('failed');
    expect(reached('outcome')).toEqual([
      ['ok', 'threw', 'skipped'],
      ['ok', 'ok', 'ok'],
    ]);
  });
});

describe.each(LIBRARIES.filter(({ classIn }) => classIn))('$title', (library) => {
  const { classIn, args, emit, load, module, expectOnePublish } = library;

  test('a traced subclass of a traced class records each publish once', () => {
    class Parent extends traced(classIn(module)) {
      [emit](...given) {
        return super[emit](...given);
      }
    }
    expectOnePublish(traceEmitter(new (traced(Parent))(...args)));
  });

  test('so does tracing an instance and then its prototype', () => {
    const Base = classIn(load());
    class Child extends Base {
      [emit](...given) {
        return super[emit](...given);
      }
    }
    const emitters = [new Base(...args), new Child(...args)].map((emitter) => traceEmitter(emitter));
    traceEmitter(Base.prototype);
    for (const emitter of emitters) expectOnePublish(emitter);
  });
});
