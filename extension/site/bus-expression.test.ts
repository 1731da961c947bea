import { expect, test } from 'vitest';
import { isRepeatable } from './bus-expression.ts';

test.each([
  'bus',
  'app.bus',
  'app?.buses[0]',
  "$app['the bus']",
  "app.bus, { methods: { publish: 'send' } }",
])('%s only reads, and can be evaluated again', (expression) => expect(isRepeatable(expression)).toBe(true));

test.each([
  'getBus()',
  'new Bus',
  'app.bus = other',
  '$0',
  '$0.bus',
  'buses[next++]',
  'bus, { name: ask() }',
])('%s is never evaluated unasked', (expression) => expect(isRepeatable(expression)).toBe(false));
