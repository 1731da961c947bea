import type { BusRecord, BusTypeRecord, ContextRecord } from '../../../trace/store/records.ts';

/** Knows which types of bus have several instances in one context, so that only their rows need a number. */
export class BusInstances {
  readonly #first = new WeakMap<BusTypeRecord, WeakMap<ContextRecord, BusRecord>>();
  readonly #several = new WeakSet<BusTypeRecord>();

  note(bus: BusRecord): void {
    let byContext = this.#first.get(bus.type);
    if (!byContext) this.#first.set(bus.type, (byContext = new WeakMap()));
    const first = byContext.get(bus.context);
    if (!first) byContext.set(bus.context, bus);
    else if (first !== bus) this.#several.add(bus.type);
  }

  /** As `#2`, or empty for the only one. */
  numberOf(bus: BusRecord): string {
    return this.#several.has(bus.type) ? `#${bus.ordinal}` : '';
  }
}
