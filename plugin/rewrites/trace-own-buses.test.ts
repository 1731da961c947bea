import { expect, test } from 'vitest';
import { freshRecorder } from '../../instrumentation/testing/recorded.ts';
import { publishLines, rewritten, runRewritten } from '../testing/run-rewritten.ts';

freshRecorder();

const ON = `on(event: string, listener: () => void) { (this.lists[event] ??= new Set()).add(listener) }`;
const OFF = `off(event, listener) { this.lists[event].delete(listener) }`;
const EMIT = `emit<T>(event: string, data?: T): void { this.lists[event]?.forEach((each) => each(data)) }`;

test.each([
  `class Bus { lists = {}; ${ON} ${OFF} ${EMIT} clear() {} } const shop = new Bus();`,
  `const shop = { lists: {}, ${ON}, ${OFF}, ${EMIT} };`,
])('the app’s own bus is traced: %s', async (code) => {
  await runRewritten(
    `${code} shop.on('saved', heard); shop.emit('saved'); shop.off('saved', heard); shop.emit('saved')`,
  );
  expect(publishLines()).toEqual(['shop saved: heard', 'shop saved:']);
});

test.each([
  ['topic, listener', `news.subscribe('saved', heard); news.publish('saved')`, 'news saved: heard'],
  ['listener', `news.subscribe(heard); news.publish('saved')`, 'news news: heard'],
])('subscribe(%s) tells whether events have names', async (parameters, use, line) => {
  await runRewritten(`class Hub { subscribe(${parameters}) { this.only = listener } publish() { this.only() } }
    const news = new Hub(); ${use}`);
  expect(publishLines()).toEqual([line]);
});

test.each([
  ['an unknown method may take a listener', `class Bus { ${ON} ${EMIT} forget(it) {} }`],
  ['it hands its events on', `class Bus { ${ON} emit(event) { this.inner.emit(event) } }`],
  ['it has a base class', `class Bus extends Base { ${ON} ${EMIT} }`],
  ['nothing subscribes', `class Gun { fire() {} on(target) {} }`],
])('a class is left alone where %s', (_, code) => {
  expect(rewritten('/app/bus.ts', code)).toBe(code);
});
