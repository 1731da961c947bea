import { expect, test } from 'vitest';
import { compileFilter } from '../../trace/filter/compile-filter.ts';
import { filterFor } from './node-filter.ts';

const subscription = (name, file, event, bus = 'Bus') => ({
  name,
  stack: { site: { file } },
  event: { name: event, busType: { name: bus } },
  bus: { type: { name: bus }, ordinal: 1 },
});
const ALL = [
  subscription('render', 'a.js', 'save'),
  subscription('render', 'b.js', 'save', 'Other'),
  subscription('(anonymous)', 'a.js', 'save "all"'),
  subscription('(anonymous)', 'a.js', 'load'),
  subscription('renderAll', 'a.js', 'Save'),
];
const codeNodes = ALL.map(({ name, stack }, at) => ({
  kind: 'code',
  id: `code ${at}`,
  unit: 'function',
  name,
  site: stack.site,
  members: new Set([name]),
}));
const eventNodes = ALL.map(({ event }, at) => ({
  kind: 'event',
  id: `event ${at}`,
  name: event.name,
  event,
  bus: event.busType.name,
}));
const graph = {
  nodes: new Map([...codeNodes, ...eventNodes].map((node) => [node.id, node])),
  edges: new Map(ALL.map((_, at) => [at, { from: `event ${at}`, to: `code ${at}` }])),
};

test.each([
  ['code', codeNodes],
  ['event', eventNodes],
])('the filter of each %s node tells it from its namesakes', (_, nodes) => {
  const selected = nodes.map((node) => ALL.filter(compileFilter(filterFor(node, graph)).subscription));
  expect(selected).toEqual(ALL.map((each) => [each]));
});
