import { expect, test } from 'vitest';
import { NameCutter } from './name-cutter.ts';

const FAMILY = ['shape.create', 'shape.move', 'connection.create', 'elements.move'].flatMap((command) =>
  ['preExecute', 'preExecuted', 'execute', 'executed', 'postExecute', 'postExecuted'].map(
    (phase) => `commandStack.${command}.${phase}`,
  ),
);

function cuts(names, length) {
  const cutter = new NameCutter();
  for (const name of names) cutter.add(name);
  return names.map((name) => cutter.cut(name, (text) => Array.from(text).length <= length));
}

test.each([34, 26, 20, 16])('names of one family differ when cut to %i characters', (length) => {
  const short = cuts(FAMILY, length);
  expect(new Set(short).size).toBe(FAMILY.length);
  expect(Math.max(...short.map((cut) => cut.length))).toBeLessThanOrEqual(length);
});

test('what all share goes first, wherever it stands', () => {
  expect(cuts(FAMILY, 26)[0]).toBe('…shape.create.preExecute');
  expect(cuts(['billing.account.changed', 'shipping.account.changed'], 11)).toEqual([
    'billing.…',
    'shipping.…',
  ]);
  expect(cuts(['OrderLinePriceChangedEvent', 'OrderLineCountChangedEvent'], 8)).toEqual([
    '…Price…',
    '…Count…',
  ]);
});

test('a name that fits is whole, and any other fits, however odd or little the room', () => {
  expect(cuts(['save'], 4)).toEqual(['save']);
  for (const length of [1, 5, 12]) {
    for (const cut of cuts(
      ['x'.repeat(50_000), '😀'.repeat(30), '.'.repeat(150), 'a…b…c'.repeat(9)],
      length,
    )) {
      expect(Array.from(cut).length).toBeLessThanOrEqual(length);
      expect(cut.isWellFormed()).toBe(true);
    }
  }
});
