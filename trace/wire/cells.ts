/** Readers for the kinds of value that a row holds. Each throws a `MalformedCell` for anything else. */
import type { RecordField } from '../schema/fields.ts';

const MAX_TEXT = 100_000;
/** Well above the length at which the library cuts a name. Every view lays names out, which long ones make slow. */
const MAX_NAME = 2000;
const MAX_KEY = 100;
/** Characters of JSON. The store does not weigh extras, so they must stay small. */
const MAX_EXTRAS = 4000;

export class MalformedCell extends Error {}

export const isCount = (cell: unknown): cell is number => Number.isSafeInteger(cell) && (cell as number) >= 0;
export const isText = (cell: unknown): cell is string => typeof cell === 'string' && cell.length <= MAX_TEXT;
export const isTime = (cell: unknown): cell is number =>
  typeof cell === 'number' && cell >= -1 && cell < 1e15;

/** A row of the shape `Row` whose cells are not checked yet. Cells past the end of `Row` are ignored. */
export function cellsOf<Row extends unknown[]>(row: unknown): { [Position in keyof Row]: unknown } {
  if (!Array.isArray(row)) throw new MalformedCell();
  return row as Row;
}

export function count(cell: unknown): number {
  if (!isCount(cell)) throw new MalformedCell();
  return cell;
}

/** The wire writes 0 for none. */
export function optionalCount(cell: unknown): number | undefined {
  return cell === 0 ? undefined : count(cell);
}

export function text(cell: unknown): string {
  if (!isText(cell)) throw new MalformedCell();
  return cell;
}

/** The wire writes '' for none. */
export function optionalText(cell: unknown): string | undefined {
  return cell === '' ? undefined : text(cell);
}

export function label(cell: unknown): string {
  if (typeof cell !== 'string' || cell.length > MAX_NAME) throw new MalformedCell();
  return cell;
}

export function messageKey(cell: unknown): string {
  if (typeof cell !== 'string' || cell.length > MAX_KEY) throw new MalformedCell();
  return cell;
}

/** From the wire's microseconds. */
export function milliseconds(cell: unknown): number {
  if (!isTime(cell)) throw new MalformedCell();
  return cell / 1000;
}

/** The wire writes `NO_TIME`, which is negative, for none. */
export function optionalMilliseconds(cell: unknown): number | undefined {
  const time = milliseconds(cell);
  return time < 0 ? undefined : time;
}

/** Any JSON value, `null` included. */
export function anyValue(cell: unknown): unknown {
  if (cell === undefined) throw new MalformedCell();
  return cell;
}

/** The cell is an index into `names`. */
export function oneOf<Name>(names: readonly Name[], cell: unknown): Name {
  const name = names[count(cell)];
  if (name === undefined) throw new MalformedCell();
  return name;
}

/** The cell is one of `names`. */
export function word<Name>(names: readonly Name[], cell: unknown): Name {
  if (!names.includes(cell as Name)) throw new MalformedCell();
  return cell as Name;
}

/** A pair of cells, for which the wire writes null, or nothing, if there is none. */
export function optionalPair<Value>(
  cell: unknown,
  read: (first: unknown, second: unknown) => Value,
): Value | undefined {
  if (cell === undefined || cell === null) return undefined;
  const [first, second] = cellsOf<[unknown, unknown]>(cell);
  return read(first, second);
}

/** The fields of a record that travel by name. Those that this release does not know are left out. */
export function extrasOf<Shape>(record: RecordField<Shape>, cell: unknown): object | undefined {
  if (cell === undefined || cell === null) return undefined;
  const extras = record.readExtras(cell);
  if (!extras || JSON.stringify(extras).length > MAX_EXTRAS) throw new MalformedCell();
  return extras;
}
