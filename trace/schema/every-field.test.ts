import { expect, test } from 'vitest';
import { readTrace } from '../file/read-trace.ts';
import { toTrace } from '../store/to-trace.ts';
import { TRACE } from './trace-schema.ts';

/** A value in which every described field is present, and none holds its default. */
function filled(schema) {
  if ('const' in schema) return schema.const;
  if (schema.enum) return schema.enum.at(-1);
  if (schema.anyOf) return filled(schema.anyOf[0]);
  if (schema.items) return [filled(schema.items)];
  if (schema.properties)
    return Object.fromEntries(Object.entries(schema.properties).map(([key, each]) => [key, filled(each)]));
  return { string: 'text', boolean: true, object: { any: 1 } }[schema.type] ?? 1;
}

/** The ids that an export gives, by the name of the field that refers to them. */
const REFERENCES = {
  context: 'c1',
  bus: 'b1',
  subscription: 's1',
  interaction: 'i1',
  cause: null,
  site: 0,
  unsubscribeSite: 0,
  stack: [0],
  unsubscribeStack: [0],
};

test('no described field is lost between a file and the store', async () => {
  const trace = JSON.parse(JSON.stringify(filled(TRACE.schema)), (key, value) =>
    key in REFERENCES ? REFERENCES[key] : value,
  );
  for (const table of ['contexts', 'buses', 'subscriptions', 'interactions', 'publishes'])
    trace[table][0].id = `${table[0]}1`;
  Object.assign(trace.publishes[0].deliveries[0], { id: 'p1.1', start: 2 });
  const { store } = await readTrace(new Blob([JSON.stringify(trace)]));
  expect(toTrace(store, { excerpts: true })).toEqual(trace);
});
