import { appEventsFirst } from '../../trace/analysis/app-traffic/app-events-first.ts';
import { appTrafficOf } from '../../trace/analysis/app-traffic/app-traffic.ts';
import { PROBLEM_KINDS } from '../../trace/analysis/problems/find-problems.ts';
import { summarize, summarizeTraffic } from '../../trace/analysis/summary.ts';
import { toText } from '../../trace/convert/to-text.ts';
import { contextLabel } from '../../trace/store/context-label.ts';
import type { Command } from '../command.ts';
import { openTrace, writeJson, writeOut } from '../trace-files.ts';
import { UsageError } from '../usage-error.ts';

export const summary: Command = {
  usage: 'FILE [--json] [--fail-on KIND,...]',
  about: 'Print the events, the slowest subscribers, the problems and the live subscriptions',
  file: 'required',
  options: {
    json: { type: 'boolean', about: 'print JSON, with every row' },
    'fail-on': {
      type: 'string',
      multiple: true,
      about: `exit with 1 for a problem of these kinds: ${PROBLEM_KINDS.join(', ')}`,
    },
  },
  async run(file, values) {
    const kinds = ((values['fail-on'] ?? []) as string[]).flatMap((list) =>
      list.split(',').map((kind) => kind.trim()),
    );
    const unknown = kinds.find((kind) => !(PROBLEM_KINDS as readonly string[]).includes(kind));
    if (unknown !== undefined)
      throw new UsageError(
        `--fail-on: "${unknown}" is not a kind of problem. Use ${PROBLEM_KINDS.join(', ')}`,
      );
    const { trace, store } = await openTrace(file!);
    const found = summarize(trace, store);
    if (values.json) {
      await writeJson([`${JSON.stringify(found, null, 2)}\n`], '-');
    } else {
      const app = summarizeTraffic(trace, store, appTrafficOf(store).filter);
      await writeOut([toText(appEventsFirst(found, app))], '-');
    }
    const failures = new Set(found.problems.map(({ kind }) => kind).filter((kind) => kinds.includes(kind)));
    if (failures.size > 0) console.error(`pubscope: failing on ${[...failures].join(', ')}`);
    if (failures.size > 0) return 1;
    const failed = trace.contexts.find(({ recordingFailed }) => recordingFailed);
    if (failed && kinds.length > 0)
      throw new UsageError(
        `--fail-on cannot pass, since the trace is incomplete. ${contextLabel(failed)}: ${failed.note}`,
      );
    return 0;
  },
};
