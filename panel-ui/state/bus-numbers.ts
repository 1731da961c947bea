import type { BusRecord, BusTypeRecord, ContextRecord, TraceSource } from '../../trace/store/records.ts';

/** Knows which types of bus have had several instances in one context of a source. */
class BusInstances {
  /** How many types it has seen. */
  types = 0;
  #first = new WeakMap<BusTypeRecord, WeakMap<ContextRecord, BusRecord>>();
  #several = new WeakSet<BusTypeRecord>();

  /** It follows the source for as long as that lives. */
  constructor(source: TraceSource) {
    this.#startOver(source);
    source.watch(({ reset, added, subscriptions }) => {
      if (reset) return this.#startOver(source);
      for (const { bus } of added) this.#note(bus);
      for (const { bus } of subscriptions) this.#note(bus);
    });
  }

  hasSeveral(type: BusTypeRecord): boolean {
    return this.#several.has(type);
  }

  #startOver({ publishes, subscriptions }: TraceSource): void {
    this.types = 0;
    this.#first = new WeakMap();
    this.#several = new WeakSet();
    for (const { bus } of publishes) this.#note(bus);
    for (const { bus } of subscriptions) this.#note(bus);
  }

  #note(bus: BusRecord): void {
    let byContext = this.#first.get(bus.type);
    if (!byContext) {
      this.types++;
      byContext = new WeakMap();
      this.#first.set(bus.type, byContext);
    }
    const first = byContext.get(bus.context);
    if (!first) byContext.set(bus.context, bus);
    else if (first !== bus) this.#several.add(bus.type);
  }
}

const instancesBySource = new WeakMap<TraceSource, BusInstances>();

function instancesOf(source: TraceSource): BusInstances {
  let instances = instancesBySource.get(source);
  if (!instances) {
    instances = new BusInstances(source);
    instancesBySource.set(source, instances);
  }
  return instances;
}

/**
 * The number to show beside a bus, or null if it needs none. Buses are numbered once two of their type have been
 * published on or subscribed to in one context. Across contexts, the context's name tells them apart.
 */
export function busNumber(source: TraceSource, bus: BusRecord): number | null {
  return instancesOf(source).hasSeveral(bus.type) ? bus.ordinal : null;
}

/** With one type of bus, its name tells no two events apart. A filter does not change the answer. */
export const hasSeveralBuses = (source: TraceSource): boolean => instancesOf(source).types > 1;
