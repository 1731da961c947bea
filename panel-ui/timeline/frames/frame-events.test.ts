import { expect, test } from 'vitest';
import { EPOCH, TraceBuilder } from '../../../trace/testing/build-trace.ts';
import { LaneIndex } from '../lanes/lane-index.ts';
import { ListModel } from '../list/list-model.ts';
import { TimeScale } from '../time-scale.ts';
import { FrameEvents } from './frame-events.ts';

function game(kind = 'page') {
  const builder = new TraceBuilder();
  builder.trace.contexts[0].kind = kind;
  const bus = builder.bus('Game');
  const repeat = (event, count, gap) => {
    for (let n = 0; n < count; n++) builder.publish(event, { bus, at: n * gap });
  };
  repeat('update', 120, 16.7);
  repeat('struggling', 40, 60);
  repeat('timer', 30, 100);
  repeat('loop', 500, 0.1);
  builder.thin('thinned', { bus, count: 500 });
  const to = builder.subscribe('update', 'Play.update', { bus });
  builder.publish('update', { bus, at: 2010, deliveries: [{ to, outcome: 'threw' }] });
  const store = builder.store();
  return { store, events: new FrameEvents(store).events };
}

test('an event fires every frame if it keeps the pace, kept or thinned; a timer or one long loop does not', () => {
  expect([...game().events].map(({ name }) => name).sort()).toEqual(['struggling', 'thinned', 'update']);
});

test('Node has no frames', () => {
  expect(game('node').events.size).toBe(0);
});

test('they share one lane, which opens', () => {
  const { store, events } = game();
  const index = new LaneIndex(store);
  const scale = new TimeScale({ start: EPOCH, end: EPOCH + 3000 }, 100);
  const lanes = (open) =>
    index.rowsAt(scale, { events, open }).lanes.map((lane) => lane.event?.name ?? 'frames');
  expect(lanes(false)).toEqual(['frames', 'timer', 'loop']);
  expect(lanes(true)).toEqual(['frames', 'update', 'struggling', 'thinned', 'timer', 'loop']);
});

test('the list leaves them out and counts them, but for one that failed', () => {
  const { store, events } = game();
  const list = new ListModel(store);
  const rows = list.rows({ sort: { key: null, descending: false }, range: null, everyFrame: events });
  expect(rows.length).toBe(30 + 500 + 1);
  expect(list.leftOut(events, null)).toBe(160);
});
