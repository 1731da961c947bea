import type { Method } from '../members.ts';
import { privateSlot } from '../private-slot.ts';

/** What a record's `fn` holds, once that is an accessor. */
interface Cell {
  fn: unknown;
}

/** By getter, which is the same through a proxy of the record. */
const cells = privateSlot<Cell>();

export function cellOf(record: object): Cell | undefined {
  const getter = Object.getOwnPropertyDescriptor(record, 'fn')?.get;
  return getter && cells.get(getter);
}

/** Has `read` answer for the record's `fn` while that holds `listener`. Undefined if the record refuses. */
export function interceptReads(record: object, listener: Method, read: () => Method): Cell | undefined {
  const cell: Cell = { fn: listener };
  const get = (): unknown => (cell.fn === listener ? read() : cell.fn);
  const set = (value: unknown): void => {
    cell.fn = value;
  };
  cells.set(get, cell);
  return Reflect.defineProperty(record, 'fn', { get, set }) ? cell : undefined;
}
