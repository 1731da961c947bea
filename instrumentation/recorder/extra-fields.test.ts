import { expect, test, vi } from 'vitest';
import { readTrace } from '../../trace/file/read-trace.ts';
import { traceText } from '../../trace/file/write-trace.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { BatchReader } from '../../trace/wire/batch-reader.ts';
import { configure, TracedEvent } from '../index.ts';
import { freshRecorder, wireText } from '../testing/recorded.ts';
import { recorder } from './recorder.ts';

// As if `trace-schema.ts` described one more field for every record.
vi.mock('../../trace/schema/fields.ts', async (original) => {
  const fields = await original();
  const tags = fields.extra(fields.list(fields.text));
  return { ...fields, record: (described) => fields.record({ ...described, tags }) };
});

freshRecorder();

/** Batches in which the recorder gave `extras` to a bus, a subscription, a publish and a thinned run. */
function batchesWith(extras, contextExtras = {}) {
  configure({ thin: true });
  const ticked = new (class Ticked extends TracedEvent<void> {})();
  const token = ticked.subscribe(() => {
    const { publish, subscription } = recorder.running;
    for (const record of [publish, subscription, publish.bus, publish.heat.run ?? {}]) record.extras = extras;
  });
  for (let count = 0; count < 300; count++) ticked.publish();
  token.dispose();
  return wireText().map((text) => {
    const batch = JSON.parse(text);
    return JSON.stringify({ ...batch, context: { ...batch.context, ...contextExtras } });
  });
}

function read(batches) {
  const store = new TraceStore();
  const reader = new BatchReader(store);
  for (const batch of batches) reader.read(batch);
  return toTrace(store);
}

test('an extra field goes from the recorder to a file and back, with no code of its own', async () => {
  const trace = read(batchesWith({ tags: ['row'] }, { tags: ['context'] }));
  for (const table of ['buses', 'subscriptions', 'publishes', 'thinnedRuns'])
    expect(trace[table][0].tags, table).toEqual(['row']);
  expect(trace.contexts[0].tags).toEqual(['context']);
  const { store } = await readTrace(new Blob(traceText(trace)));
  expect(toTrace(store)).toEqual(trace);
});

test('extras cannot set a field that is not described as one', () => {
  const [publish] = read(batchesWith({ later: 1, causeVia: 'async' })).publishes;
  expect(publish).not.toHaveProperty('later');
  expect(publish).not.toHaveProperty('causeVia');
});

test.each([
  ['of the wrong type', { tags: [1] }, {}, 'buses'],
  ['that are too long', { tags: ['x'.repeat(5000)] }, {}, 'buses'],
  ['that are no object', 'tags', {}, 'buses'],
  ['of the wrong type in its context', {}, { tags: 1 }, 'context'],
])('a batch with extras %s is refused', (_, extras, contextExtras, part) => {
  expect(() => read(batchesWith(extras, contextExtras))).toThrow(`its "${part}" is malformed`);
});
