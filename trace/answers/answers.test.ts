import { expect, test } from 'vitest';
import { TraceBuilder } from '../testing/build-trace.ts';
import { HOSTILE_NAMES, hostileTrace } from '../testing/hostile-trace.ts';
import { answerText, MAX_ANSWER } from './answer-text.ts';
import { AskedTrace } from './asked-trace.ts';
import { eventAnswer } from './event-answer.ts';
import { listAnswer } from './list-answer.ts';
import { nearNames } from './near-names.ts';
import { publishAnswer } from './publish-answer.ts';
import { summaryAnswer } from './summary-answer.ts';

const ask = (builder) => new AskedTrace(builder.trace, builder.store());

/** Each answer whole, and each of its sections by itself. */
function allTexts(asked, event) {
  const answers = [
    summaryAnswer(asked, true),
    listAnswer(asked, {}),
    eventAnswer(asked, event),
    publishAnswer(asked, 'p1'),
    publishAnswer(asked, `p${asked.source.publishes.length}`),
  ];
  return answers.flatMap((answer) =>
    [undefined, ...answer.sections.map(({ name }) => name)].map((section) => ({
      section,
      text: answerText(answer, { section, limit: 1e9 }),
    })),
  );
}

/** Follows each `More` line, as an agent would. */
function allRows(answer, paging) {
  const lines = answerText(answer, paging).split('\n');
  const next = /^More: call again with (.*)/.exec(lines.at(-1))?.[1];
  const rows = lines.filter((line) => line.startsWith('  '));
  return next ? [...rows, ...allRows(answer, JSON.parse(next))] : rows;
}

test('answers stay short and move on, for a long cycle with huge names and payloads', () => {
  const builder = new TraceBuilder();
  const huge = '\u0001'.repeat(1100);
  builder.trace.note = huge;
  builder.trace.contexts[0].note = huge;
  const bus = builder.bus(huge);
  const to = builder.subscribe(huge, huge, { bus });
  const error = { name: huge, message: huge, stack: [0] };
  let cause = null;
  for (let count = 0; count < 12_000; count++) {
    const payload = count === 0 ? '\u2028'.repeat(100_000) : count;
    const deliveries = [count === 0 ? { to, outcome: 'threw', error } : { to }];
    cause = builder.publish(huge, { bus, from: huge, cause, payload, deliveries }).deliveries[0].id;
  }
  const texts = allTexts(ask(builder), huge);
  expect(Math.max(...texts.map(({ text }) => text.length))).toBeLessThanOrEqual(MAX_ANSWER);
  expect(texts.filter(({ section, text }) => section && text.includes('(none of'))).toEqual([]);
  expect(texts.map(({ text }) => text).join()).toMatch(/Effects.* of 11,999[^]*Causes.* of 11,999/);
});

test('the pages give each publish once, and the whole of a long payload', () => {
  const builder = new TraceBuilder();
  const payload = { text: '"😀\n'.repeat(9000) };
  for (let count = 0; count < 130; count++) builder.publish('saved', { payload });
  const asked = ask(builder);
  expect(allRows(listAnswer(asked, {}), {}).map((row) => row.trim().split(' ')[0])).toEqual(
    builder.trace.publishes.map(({ id }) => id),
  );
  const pieces = allRows(publishAnswer(asked, 'p1'), { section: 'payload' }).map((row) => JSON.parse(row));
  expect(JSON.parse(pieces.join(''))).toEqual(payload);
});

test('text from the trace stays inside quotes, on its line', () => {
  const asked = ask(hostileTrace());
  const text = HOSTILE_NAMES.flatMap((name) => allTexts(asked, name).map((each) => each.text)).join('\n');
  const ownWords = text.replace(/  payload .*/g, '').replace(/"(\\.|[^"\\\n])*"/g, '');
  expect(text).toMatch(/evil/);
  expect(ownWords).not.toMatch(/evil|<img|window|someone|heading|_list_|"/);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('an event tells the instances of its bus apart, and when each subscriber came', () => {
  const builder = new TraceBuilder();
  const [first, second, third] = [1, 2, 3].map(() => builder.bus('Store'));
  builder.publish('saved', { bus: first, at: 1000 });
  builder.subscribe('saved', 'View.render', { bus: second, at: 1500, until: 1600 });
  builder.subscribe('saved', 'View.render', { bus: third, at: 1700 });
  const text = answerText(eventAnswer(ask(builder), 'saved'), {});
  expect(text).toContain('on "Store"  1 publish, 1 with no delivery');
  expect(text).toContain(
    'on "Store #2" (and 1 more instance)  no calls seen, 2 subscriptions (1 live), first at 0.500 s',
  );
});

test.each([
  ['cartAdd', 'cart:add'],
  ['cart:added', 'cart:add'],
  ['chekout', 'checkout'],
  ['login', 'user.login'],
  ['zebra', undefined],
])('the nearest name to %s is %s', (wanted, nearest) => {
  expect(nearNames(wanted, ['cart:remove', 'cart:add', 'checkout', 'user.login', ''])[0]).toBe(nearest);
});
