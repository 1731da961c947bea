import { expect, test } from 'vitest';
import { EventTable } from './event-table.ts';

test('a class keeps its name over a rebuild, and a namesake gets another', () => {
  const table = new EventTable();
  const names = [
    ['cart.ts', 'first build'],
    ['cart.ts', 'second build'],
    ['cart.ts', 'first build'],
    ['user.ts', 'second build'],
  ].map(
    ([file, hash], id) =>
      table.busType('event', 'r', { id, file, mapped: true, className: 'Saved', generated: { hash } }, 1)
        .name,
  );
  expect(names).toEqual(['Saved', 'Saved', 'Saved (2)', 'Saved (3)']);
});
