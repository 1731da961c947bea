import { runInNewContext, runInThisContext } from 'node:vm';
import Backbone from 'backbone';
import EventEmitter from 'eventemitter3';
import mitt from 'mitt';
import { Subject } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { configure, TracedEvent, traceEmitter } from '../../instrumentation/index.ts';
import { setUp } from '../../instrumentation/set-up.ts';
import { freshRecorder, recorded } from '../../instrumentation/testing/recorded.ts';
import { SourceFile } from '../source-file.ts';
import { transform } from '../transform.ts';
import { markCalls } from './mark-calls.ts';

freshRecorder();
traceEmitter(Backbone);

function marked(code, path = '/app/main.js', options = { configure: { stackDepth: 0 } }) {
  const file = new SourceFile(path, code);
  markCalls(file, options);
  return file.edited()?.toString();
}

let programs = 0;

/** Runs `body` with the given values in scope. Its first line is line 1. */
function run(body, scope = {}, { thin = false } = {}) {
  setUp({ stackDepth: 0, thin });
  const code = marked(`(function main({ ${Object.keys(scope).join(', ')} }) { ${body}\n})`);
  return runInThisContext(code, `/app/main-${programs++}.js`)(scope);
}

function lines(records = 'publishes', site = 'site') {
  const trace = recorded();
  return trace[records].map((record) => trace.sites[record[site]]?.line);
}

const BUSES = {
  mitt: () => traceEmitter(mitt()),
  eventemitter3: () => traceEmitter(new EventEmitter()),
};

describe.each(Object.keys(BUSES))('with no stacks, on %s', (name) => {
  test('each publish has its line, nested ones too', () => {
    const program = `bus.on('outer', () => {
      bus.emit('inner');
    });
    for (let count = 0; count < 3; count++) {
      bus.emit('outer');
      bus
        .emit('last',
          count,
        );
    }`;
    run(program, { bus: BUSES[name]() });
    expect(lines()).toEqual([5, 2, 7, 5, 2, 7, 5, 2, 7]);
  });

  test('a subscription has the lines that began and ended it', () => {
    const program = `for (let count = 0; count < 2; count++) {
      bus.on('saved', main);
      bus.off('saved', main);
    }`;
    run(program, { bus: BUSES[name]() });
    expect(lines('subscriptions').slice(-2)).toEqual([2, 2]);
    expect(lines('subscriptions', 'unsubscribeSite').slice(-2)).toEqual([3, 3]);
  });
});

test('a line takes a stack the first time only', () => {
  const publishAgain = run(`return () => event.publish(1);`, { event: new TracedEvent() });
  publishAgain();
  const capture = vi.spyOn(Error, 'captureStackTrace');
  publishAgain();
  const stacksTaken = capture.mock.calls.length;
  capture.mockRestore();
  expect(stacksTaken).toBe(0);
  expect(lines()).toEqual([1, 1]);
});

test("a call that reaches its bus through a library has the app's line", () => {
  const program = `for (let count = 0; count < 2; count++) {
    subject.pipe().subscribe(() => {});
    subject.next(count);
    model.trigger('one two');
  }`;
  run(program, { subject: traceEmitter(new Subject()), model: new Backbone.Model() });
  expect(lines()).toEqual([3, 4, 4, 3, 4, 4]);
  expect(lines('subscriptions').slice(-2)).toEqual([2, 2]);
});

describe('code that was not marked is never given a marked line', () => {
  const cases = {
    'after a call that published nothing': `bus.emit(count === 0 ? 'marked' : 'ignored');`,
    'after a call that threw': `bus.on('marked', () => { throw new Error(); }); try { bus.emit('marked'); } catch {}`,
    'inside a subscriber': `bus.on('marked', unmarked); bus.emit('marked');`,
  };
  test.each(Object.entries(cases))('%s', (_, step) => {
    const bus = BUSES.mitt();
    const unmarked = () => bus.emit('unmarked');
    configure({ ignore: ['ignored'] });
    run(`for (let count = 0; count < 3; count++) { ${step} unmarked(); }`, { bus, unmarked });
    const { publishes, sites } = recorded();
    const files = publishes.filter(({ event }) => event === 'unmarked').map(({ site }) => sites[site]?.file);
    expect(files.length).toBeGreaterThanOrEqual(3);
    expect(files.filter((file) => /main-\d+\.js/.test(file))).toEqual([]);
  });
});

test('a thinned publish that is kept after all has its line', () => {
  const program = `bus.on('tick', (count) => { if (count === 4999) throw new Error(); });
    for (let count = 0; count < 5000; count++) try { bus.emit('tick', count); } catch {}`;
  run(program, { bus: BUSES.mitt() }, { thin: true });
  expect(recorded().thinned).toBeGreaterThan(0);
  expect(recorded().publishes.at(-1).payload).toBe(4999);
  expect(new Set(lines())).toEqual(new Set([2]));
});

describe('a marked call behaves as it did', () => {
  const cases = [
    `return bus.emit(1, 2)`,
    `return(bus).emit()`,
    `return bus.emit(bus.emit(1), bus.emit(2) /* , */ )`,
    `return bus.emit(1 /* a */ , // b\n)`,
    `return bus.emit(...[1, 2], 3)`,
    `const value = 1\nbus.emit(value)\nreturn bus.emit.call(null, value)`,
    `return [none?.emit(1).on(2).length, bus?.on().emit(3), bus.none?.on(), bus.off?.()]`,
    `return bus.bind()()`,
    `return (0, bus.emit)(1)`,
    `return bus['emit'](1)`,
    `try { bus.fire(1) } catch (error) { return error.message }`,
    `return new (class extends Object { field = bus.emit(1) })().field`,
  ];
  const bus = {
    emit(...args) {
      return { isBus: this === bus, args };
    },
    on: () => bus,
    bind: () =>
      function () {
        return this;
      },
  };
  test.each(cases)('%s', (body) => {
    const plain = runInThisContext(`(({ bus, none }) => { ${body}\n})`)({ bus });
    expect(run(body, { bus, none: undefined })).toEqual(plain);
  });

  test('in a realm with no Pubscope', () => {
    expect(runInNewContext(marked('bus.emit(1, 2)'), { bus })).toEqual({ isBus: true, args: [1, 2] });
  });
});

test('dependencies, decorators and builds that take stacks are left alone', () => {
  expect(marked('bus.emit()', '/app/node_modules/library/index.js')).toBeUndefined();
  expect(marked('class View { @events.on("saved") show() {} }', '/app/view.ts')).toBeUndefined();
  expect(marked('bus.emit()', '/app/main.js', {})).toBeUndefined();
});

test('an edit above a call leaves its mark as it is, since Fast Refresh compares the text of a first state', () => {
  const lastLine = (code: string) =>
    transform('/app/a.js', code, { configure: { stackDepth: 0 } }, () => {})!
      .code.split('\n')
      .at(-1);
  const state = 'useState(() => ids.next())';
  expect(lastLine(state)).not.toBe(state);
  expect(lastLine(`bus.emit('added');\n${state}`)).toBe(lastLine(state));
});
