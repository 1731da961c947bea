import { expect, test } from 'vitest';
import { WeightedCache } from './weighted-cache.ts';

async function loadsFor(keys, assess) {
  const cache = new WeightedCache(2, assess);
  let loads = '';
  for (const key of keys) await cache.get(key, async () => (loads += key));
  return loads;
}

test('over its budget it forgets the least recently used', async () => {
  expect(await loadsFor('abacab', () => ({ weight: 1 }))).toBe('abcb');
});

test('one value over the budget is kept', async () => {
  expect(await loadsFor('aa', () => ({ weight: 9 }))).toBe('a');
});

test('an expired value is loaded again', async () => {
  expect(await loadsFor('aa', () => ({ weight: 1, keepMs: 0 }))).toBe('aa');
});
