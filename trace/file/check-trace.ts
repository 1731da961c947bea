import type { Id, Trace } from '../format.ts';
import { shown } from '../schema/fields.ts';
import { TRACE } from '../schema/trace-schema.ts';
import { TraceFileError } from './trace-file-error.ts';

function refuse(place: string, value: unknown, fault: string): never {
  throw new TraceFileError(`${place} is ${shown(value)}, ${fault}.`);
}

/** @throws TraceFileError that names the first field that is wrong, and why. */
export function checkTrace(json: Record<string, unknown>): Trace {
  const trace = checkFields(json);
  if (trace.subscriptions.length > 0 && trace.contexts.length === 0)
    refuse('contexts', [], 'but the trace has subscriptions');
  checkCauses(trace, findCauses(trace));
  checkThinned(trace);
  return trace;
}

/** Each field by itself: its type, that an id is unique, and that a reference leads somewhere. */
function checkFields(json: Record<string, unknown>): Trace {
  const { format, version, sites } = json;
  if (format !== 'pubscope-trace') {
    const hint = 'traceEvents' in json ? " This one is for Perfetto or Chrome's Performance panel." : '';
    throw new TraceFileError(
      `This is JSON, but not a Pubscope trace: its "format" is ${shown(format)}.${hint}`,
    );
  }
  if (typeof version === 'number' && version > 1) {
    throw new TraceFileError(
      `This trace has format version ${version}, and this Pubscope reads version 1. Update Pubscope to open it.`,
    );
  }
  const fault = TRACE.fault(json, {
    siteCount: Array.isArray(sites) ? sites.length : 0,
    ids: {
      context: new Set(),
      bus: new Set(),
      subscription: new Set(),
      interaction: new Set(),
      publish: new Set(),
    },
  });
  // The path begins with a dot.
  if (fault) throw new TraceFileError(`${fault.slice(1)}.`);
  return json as unknown as Trace;
}

/** For each delivery that is named as a cause, the index of its publish. */
function findCauses({ publishes }: Trace): Map<Id, number | undefined> {
  const causes = new Map<Id, number | undefined>();
  for (const { cause } of publishes) if (cause !== null) causes.set(cause, undefined);
  publishes.forEach(({ cause, causeVia, causeMissing, deliveries }, at) => {
    if (causeVia !== undefined && cause === null && !causeMissing)
      refuse(`publishes[${at}].causeVia`, causeVia, 'but the publish has no cause');
    deliveries.forEach(({ id }, index) => {
      if (causes.size === 0 || !causes.has(id)) return;
      if (causes.get(id) !== undefined)
        refuse(`publishes[${at}].deliveries[${index}].id`, id, 'which an earlier one has too');
      causes.set(id, at);
    });
  });
  return causes;
}

function checkThinned({ thinned, thinnedRuns = [] }: Trace): void {
  let total = 0;
  thinnedRuns.forEach(({ start, end, count, unheard = 0 }, at) => {
    if (end < start) refuse(`thinnedRuns[${at}].end`, end, 'which is before its start');
    if (unheard > count) refuse(`thinnedRuns[${at}].unheard`, unheard, 'which is more than its count');
    total += count;
  });
  if (total > (thinned ?? 0)) refuse('thinned', thinned, `but thinnedRuns counts ${total}`);
}

function checkCauses({ publishes }: Trace, causes: ReadonlyMap<Id, number | undefined>): void {
  const reachedFrom = new Int32Array(publishes.length).fill(-1);
  for (let first = 0; first < publishes.length; first++) {
    for (let at = first; reachedFrom[at]! < 0;) {
      reachedFrom[at] = first;
      const { cause } = publishes[at]!;
      if (cause === null) break;
      const parent =
        causes.get(cause) ?? refuse(`publishes[${at}].cause`, cause, 'but no delivery has that id');
      if (reachedFrom[parent] === first)
        refuse(`publishes[${at}].cause`, cause, 'which closes a loop: the publish would be its own cause');
      at = parent;
    }
  }
}
