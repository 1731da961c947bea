import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MessageCount } from './message-count.ts';

test('both ends give a message and its clone one key, which no other message has', () => {
  const values = fc.anything({
    withMap: true,
    withDate: true,
    withTypedArray: true,
    withBigInt: true,
    withSparseArray: true,
    withNullPrototype: true,
  });
  fc.assert(
    fc.property(fc.array(values), (messages) => {
      const [sender, receiver] = [new MessageCount('>'), new MessageCount('>')];
      const keys = messages.map((message) => sender.add(message).key);
      expect(messages.map((message) => receiver.add(structuredClone(message)).key)).toEqual(keys);
      expect(new Set(keys).size).toBe(messages.length);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a message that only one end saw leaves the others their keys, and a doubted one has none', () => {
  const [sender, receiver] = [new MessageCount('>'), new MessageCount('>')];
  sender.doubt({ type: 'ready' });
  sender.add({ type: 'ready' });
  expect(sender.add({ type: 'ready' }).key).toBeUndefined();
  expect(sender.add({ type: 'saved' }).key).toBe(receiver.add({ type: 'saved' }).key);
  receiver.lose();
  expect(receiver.add({ type: 'saved' }).key).toBeUndefined();
});

test('counting calls no getter, and ends on a message that holds itself', () => {
  let calls = 0;
  const message = {
    get total() {
      return ++calls;
    },
  };
  message.self = message;
  expect(new MessageCount('>').add(message).key).toMatch(/^>\d+\.1$/);
  expect(calls).toBe(0);
});
