/** Values as OTLP's JSON encoding wants them. */
import type { Attributes } from './conventions.ts';

const MAX_UINT64 = 2n ** 64n - 1n;

/** By the decimal digits that the file holds: as a product of doubles, an instant would be off by up to 256 ns. */
export function nanoseconds(ms: number): bigint {
  const digits = /^(\d+)\.?(\d*)$/.exec(String(ms));
  // Negative, or so small or large that it is written with an exponent.
  if (!digits) return ms < 1 ? 0n : MAX_UINT64;
  return BigInt(digits[1]! + digits[2]!.padEnd(6, '0').slice(0, 6));
}

export const instant = (ns: bigint): string => String(ns < MAX_UINT64 ? ns : MAX_UINT64);

/** A protobuf string is UTF-8, which cannot hold half of a surrogate pair. */
export const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, '\ufffd');

function anyValue(value: string | number | boolean): object {
  if (typeof value === 'string') return { stringValue: wellFormed(value) };
  if (typeof value === 'boolean') return { boolValue: value };
  return Number.isSafeInteger(value) ? { intValue: String(value) } : { doubleValue: value };
}

export const keyValues = (attributes: Attributes): object[] =>
  Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : { key, value: anyValue(value) },
  );
