import { marked } from 'marked';
import { expect, test } from 'vitest';
import { summarize } from '../analysis/summary.ts';
import { TraceBuilder } from '../testing/build-trace.ts';
import { hostileTrace } from '../testing/hostile-trace.ts';
import { toMarkdown } from './to-markdown.ts';
import { toText } from './to-text.ts';

test('the text has the counts, the slowest subscriber first, and the problems', () => {
  const builder = new TraceBuilder();
  builder.trace.dropped = 3;
  const [view, risk] = ['View.show', 'Risk.check'].map((name) => builder.subscribe('Saved', name));
  builder.publish('Saved', { at: 0, deliveries: [{ to: view }, { to: risk, duration: 40 }] });
  const lines = toText(summarize(builder.trace))
    .split('\n')
    .map((line) => line.replace(/ +/g, ' ').trim());
  expect(lines.slice(0, 12)).toEqual([
    '1 publish over 40.0 ms in 1 context, 3 dropped',
    '',
    'Events',
    'Event Publishes Calls Errors Self time',
    'Saved 1 2 0 40.0 ms',
    '',
    'Slowest subscribers',
    'Subscriber Event Site Calls Self time Call p95 Call max',
    'Risk.check Saved src/risk.ts:2 1 40.0 ms 40.0 ms 40.0 ms',
    'View.show Saved src/view.ts:1 1 <0.1 ms <0.1 ms <0.1 ms',
    '',
    'Problems (1)',
  ]);
  expect(lines[12]).toMatch(/^slow-subscriber: Risk.check/);
});

test('a long site keeps its file and line', () => {
  const builder = new TraceBuilder();
  builder.site('show', { file: `packages/${'storefront/'.repeat(8)}cart-view.ts`, line: 412 });
  builder.publish('Saved', { deliveries: [{ to: builder.subscribe('Saved', 'show') }] });
  expect(toText(summarize(builder.trace))).toMatch(/ packages\/\S+…\S+\/cart-view.ts:412 /);
});

test.each([toText, toMarkdown])('a context that may be incomplete is named as such, in form %#', (write) => {
  const builder = new TraceBuilder();
  builder.trace.contexts[0].note = 'It did not answer.';
  expect(write(summarize(builder.trace))).toMatch(
    /May be incomplete: `?page http:\/\/localhost\/: It did not answer/,
  );
});

test('hostile text gives a terminal no command', () => {
  const text = toText(summarize(hostileTrace().trace));
  expect(text).toContain('\\u001b[2J');
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('hostile text makes no Markdown of its own, and leaves the tables whole', () => {
  const html = marked.parse(toMarkdown(summarize(hostileTrace().trace)));
  const tags = new Set([...html.matchAll(/<(\w+)/g)].map(([, tag]) => tag));
  expect(tags).toEqual(new Set('h3 h4 p ul li strong pre code table thead tbody tr th td'.split(' ')));
  expect(html.replace(/<code[^]*?<\/code>/g, '')).not.toMatch(/someone|bold|evil|heading/);
  expect(html).toContain('[link](http://localhost/) **bold** @someone');
  expect(html.match(/<td align="right">0.5 ms<\/td>\n<\/tr>/g)).toHaveLength(12);
});

test.each([toText, toMarkdown])('a problem says how it is usually mended, in form %#', (write) => {
  const builder = new TraceBuilder();
  builder.publish('Saved');
  expect(write(summarize(builder.trace))).toMatch(
    /no-subscriber.*\n.*published in.*\n.*Usual fix: `?Subscribe to it/,
  );
});

test('live subscriptions are counted by event and site, also where nothing was published', () => {
  const builder = new TraceBuilder();
  for (const name of ['Menu.show', 'Row.show', 'Row.show']) builder.subscribe('Saved', name);
  builder.subscribe('Saved', 'Dialog.show', { until: 5 });
  expect(summarize(builder.trace).liveSubscriptions).toMatchObject([
    {
      event: 'Saved',
      count: 3,
      subscribers: [
        { name: 'Row.show', site: { file: 'src/row.ts' }, count: 2 },
        { name: 'Menu.show', site: { file: 'src/menu.ts' }, count: 1 },
      ],
    },
  ]);
});

test.each([toText, toMarkdown])(
  'the table of live subscriptions says what it leaves out, in form %#',
  (write) => {
    const builder = new TraceBuilder();
    for (let event = 0; event < 32; event++)
      for (let view = 0; view < 7; view++) builder.subscribe(`Event${event}`, `View${view}.show`);
    const table = write(summarize(builder.trace)).split('Live subscriptions')[1];
    expect(table.match(/View\d\.show/g)).toHaveLength(30 * 5);
    expect(table.match(/and 2 more(?! events)/g)).toHaveLength(30);
    expect(table).toContain('and 2 more events');
  },
);
