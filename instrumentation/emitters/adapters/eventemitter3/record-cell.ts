import { ownValue } from '../../../capture/own-value.ts';
import { isObject } from '../../members.ts';
import { privateSlot } from '../../private-slot.ts';
import { readFields, type StoredListener } from '../../listed/listed-entry.ts';

/** Holds the value of a record's `fn`, once that is an accessor. */
interface Cell {
  fn: unknown;
}

/** A cell is found by its getter, which is the same through a proxy of the record. */
const cells = privateSlot<Cell>();

export function readRecord(record: object): StoredListener | undefined {
  const getter = Object.getOwnPropertyDescriptor(record, 'fn')?.get;
  const stored = readFields((getter && cells.get(getter)) ?? record, 'fn');
  const context = ownValue(record, 'context');
  return stored && isObject(context) ? { ...stored, context } : stored;
}

/** Makes the record's `fn` give what `read` makes of its value. Returns undefined if the record refuses. */
export function interceptReads(
  record: object,
  fn: unknown,
  read: (fn: unknown) => unknown,
): Cell | undefined {
  const cell: Cell = { fn };
  const get = (): unknown => read(cell.fn);
  const set = (value: unknown): void => {
    cell.fn = value;
  };
  cells.set(get, cell);
  return Reflect.defineProperty(record, 'fn', { get, set }) ? cell : undefined;
}
