import type { BusRecord, EventRecord } from '../../store/records.ts';

export interface OnChannel {
  readonly bus: BusRecord;
  readonly event: EventRecord;
}

/** One value for each event on each bus, made when it is first asked for. */
export class ByChannel<Value> {
  /** In the order they were made. */
  readonly all: Value[] = [];
  readonly #byEvent = new Map<EventRecord, Map<BusRecord, Value>>();
  readonly #make: (bus: BusRecord, event: EventRecord) => Value;

  constructor(make: (bus: BusRecord, event: EventRecord) => Value) {
    this.#make = make;
  }

  of({ bus, event }: OnChannel): Value {
    let byBus = this.#byEvent.get(event);
    if (!byBus) this.#byEvent.set(event, (byBus = new Map()));
    let value = byBus.get(bus);
    if (!value) {
      value = this.#make(bus, event);
      byBus.set(bus, value);
      this.all.push(value);
    }
    return value;
  }
}
