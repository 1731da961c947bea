import { compareTraces } from '../../trace/compare/compare-traces.ts';
import { comparisonText } from '../../trace/compare/comparison-text.ts';
import type { Command } from '../command.ts';
import { openTrace, writeJson, writeOut } from '../trace-files.ts';
import { UsageError } from '../usage-error.ts';

export const diff: Command = {
  usage: 'A B [--json] [--library]',
  about: 'Print what differs between two traces, and exit with 1 if the flow of events does',
  file: 'two',
  options: {
    json: { type: 'boolean', about: 'print JSON, with every row' },
    library: {
      type: 'boolean',
      about: 'also compare the traffic that Node and libraries keep to themselves',
    },
  },
  async run(a, { json, library }, b) {
    if (a === '-' && b === '-') throw new UsageError('only one of A and B can be standard input');
    const { store: before } = await openTrace(a!);
    const { store: after } = await openTrace(b!);
    const comparison = compareTraces(before, after, { library: library === true });
    await (json
      ? writeJson([`${JSON.stringify(comparison, null, 2)}\n`], '-')
      : writeOut([comparisonText(comparison, { a: a!, b: b! })], '-'));
    return comparison.flow === 'same' ? 0 : 1;
  },
};
