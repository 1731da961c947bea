import { checkOptions, type Check, wholeNumber } from './check-option.ts';

export interface Limits {
  /** Levels of nesting copied from a payload. Default 8. */
  depth: number;
  /** Elements, entries or keys copied from one collection or object. Default 100. */
  breadth: number;
  /** Characters copied from one string. Default 1,000. */
  stringLength: number;
  /** Characters of JSON for one payload. Default 16,000. */
  payloadSize: number;
  /** Deliveries recorded for one publish. Default 1,000. */
  deliveries: number;
  /** Publishes that the page keeps. Default 10,000. */
  publishes: number;
  /** Characters that the page keeps. Default 8,000,000. */
  bufferSize: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  depth: 8,
  breadth: 100,
  stringLength: 1000,
  payloadSize: 16_000,
  deliveries: 1000,
  publishes: 10_000,
  bufferSize: 8_000_000,
};

/** `limits` with the given ones changed. Throws a `TypeError` that names a bad one. */
export function changeLimits(limits: Limits, given: Partial<Limits>, name: string): Limits {
  const checks: Record<keyof Limits, Check> = {
    depth: wholeNumber(1, 50),
    breadth: wholeNumber(1, 100_000),
    stringLength: wholeNumber(1, 1_000_000),
    payloadSize: wholeNumber(1000, 1_000_000),
    deliveries: wholeNumber(1, 20_000),
    publishes: wholeNumber(1, 10_000_000),
    bufferSize: wholeNumber(10_000, 1_000_000_000),
  };
  checkOptions(given, checks, name);
  const changed = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...limits, ...Object.fromEntries(changed) };
}
