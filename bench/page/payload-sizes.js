import { TracedEvent } from 'pubscope';
import { microsecondsByRound } from './timing.js';

const numbers = (length) => Array.from({ length }, (_, index) => index);

const KINDS = {
  array: numbers,
  Map: (length) => new Map(numbers(length).entries()),
  Set: (length) => new Set(numbers(length)),
  string: (length) => 'Order 12: sent. '.repeat(length / 16),
  object: (length) => Object.fromEntries(numbers(length).map((index) => [`key${index}`, index])),
};

export async function payloadSizes() {
  const event = new TracedEvent();
  const publishing = (payload) => ({
    loop(count) {
      for (let step = 0; step < count; step++) event.publish(payload);
    },
  });
  const costs = {};
  for (const [kind, make] of Object.entries(KINDS)) {
    costs[kind] = await microsecondsByRound({ small: publishing(make(1e4)), large: publishing(make(1e6)) });
  }
  return costs;
}
