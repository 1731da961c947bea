import { expect, test } from 'vitest';
import { placeOf } from '../convert/summary-tables.ts';
import { shortPosition } from '../text/labels.ts';
import { SiteTable } from './site-table.ts';

const TRACER = '/app/node_modules/pubscope/dist/pubscope-publish.js';
const siteAt = (table, fields) => table.generated({ name: 'f', url: '', line: 1, column: 1, ...fields }, '');

test.each([
  [[TRACER, '/app/node_modules/mitt/index.js', '/app/cart.js'], '/app/cart.js'],
  [[TRACER, 'node:internal/timers'], 'node:internal/timers'],
  [[TRACER], undefined],
])('of the frames %j the publisher is %s', (urls, file) => {
  const table = new SiteTable(undefined, () => {});
  expect(table.stack(urls.map((url) => siteAt(table, { url }))).site?.file).toBe(file);
});

test('a definition that was not found is not called native', () => {
  const site = siteAt(new SiteTable(undefined, () => {}), { line: 0, column: 0, code: '1.2.3' });
  expect([shortPosition(site), placeOf(site)]).toEqual(['(not found)', '(not found)']);
});
