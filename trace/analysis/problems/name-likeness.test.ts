import { expect, test } from 'vitest';
import { familyOf, likenessOf, wordsOf } from './name-likeness.ts';

function likeness(a: string, b: string) {
  const [first, second] = [wordsOf(a), wordsOf(b)];
  return familyOf(first) === familyOf(second) ? likenessOf(first, second) : undefined;
}

test.each([
  ['cart:update', 'cart:updated', 'form'],
  ['item-added', 'items-added', 'form'],
  ['FundAddEvent', 'FundAddedEvent', 'form'],
  ['copy', 'copied', 'form'],
  ['zoomEnd', 'zoomend', 'spelling'],
  ['user.login', 'USER_LOGIN', 'spelling'],
  ['order:recieved', 'order:received', 'spelling'],
  ['canceled', 'cancelled', 'spelling'],
  ['load', 'unload', undefined],
  ['load', 'loading', undefined],
  ['cart', 'chart', undefined],
  ['mouseover', 'mousemove', undefined],
  ['change:x', 'change:y', undefined],
  ['row:1', 'row:2', undefined],
  ['cart:add', 'cart:add:done', undefined],
  ['*', '', undefined],
])('%s and %s are alike in %s', (a, b, expected) => {
  expect([likeness(a, b), likeness(b, a)]).toEqual([expected, expected]);
});
