import { expect, test } from 'vitest';
import { privateSlot } from './private-slot.ts';

test('a value is kept for any object, unseen, and is neither inherited nor shared between slots', () => {
  const slot = privateSlot();
  const refusing = new Proxy({}, new Proxy({}, { get: () => expect.unreachable() }));
  const plain = {};
  const owners = [plain, Object.freeze({}), () => {}, refusing];
  for (const [at, owner] of owners.entries()) slot.set(owner, at);
  expect(owners.map((owner) => slot.get(owner))).toEqual([0, 1, 2, 3]);
  expect(Reflect.ownKeys(plain)).toEqual([]);
  expect(slot.get(Object.create(plain))).toBeUndefined();
  expect(privateSlot().get(plain)).toBeUndefined();
});
