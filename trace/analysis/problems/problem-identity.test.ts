import { expect, test } from 'vitest';
import { NO_MAP } from '../../source/resolution.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { TraceBuilder } from '../../testing/build-trace.ts';
import { scanProblems } from './find-problems.ts';

function identityOf({ event = 'Saved', name = 'View.show', from = 'Form.submit', ...site } = {}) {
  const builder = new TraceBuilder();
  builder.site(name, site);
  const bus = builder.bus('Store');
  const error = { name: 'Error', message: 'broken', stack: [] };
  builder.publish(event, {
    from,
    bus,
    deliveries: [{ to: builder.subscribe(event, name, { bus }), outcome: 'threw', error }],
  });
  const { identities } = runToEnd(scanProblems(builder.store()));
  expect(identities).toHaveLength(1);
  return identities[0];
}

const bundled = { mapped: false, reason: NO_MAP };

test.each([
  ['its line', {}, { line: 90, column: 7 }],
  ['its publisher', {}, { from: 'Toolbar.save' }],
  ['an id in its event', { event: 'reply:17' }, { event: 'reply:204' }],
  [
    'the host and the query',
    { file: 'http://localhost:1/a.js?t=1' },
    { file: 'http://localhost:2/a.js?t=2' },
  ],
  ["a bundle's hash", { file: 'main.3fa9c01b.js' }, { file: 'main.77d0e2aa.js' }],
  ['a minified name', { ...bundled, name: 'a.b', file: 'x.js' }, { ...bundled, name: 'c.d', file: 'y.js' }],
])('a problem is the same one after a change of %s', (_, before, after) => {
  expect(identityOf(after)).toBe(identityOf(before));
});

test.each([{ event: 'Loaded' }, { name: 'View.hide' }, { file: 'src/admin/view.ts' }])(
  'it is another with %o',
  (change) => {
    expect(identityOf(change)).not.toBe(identityOf());
  },
);
