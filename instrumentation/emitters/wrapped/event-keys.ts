import { eventName } from '../event-name.ts';

/** What the keys mean under which a bus files its listeners. */
export interface EventKeys {
  /** The event's name in the trace. */
  nameOf(key: unknown): string;
  /** Whether a listener under this key gets several events. */
  isWildcard(key: unknown): boolean;
}

/** Each key is the name of one event, except that listeners under `wildcard` get them all. */
export function plainKeys(wildcard: unknown): EventKeys {
  const nameOf = (key: unknown): string => (key === wildcard ? '*' : eventName(key));
  return { nameOf, isWildcard: (key) => key === wildcard || key === '*' };
}
