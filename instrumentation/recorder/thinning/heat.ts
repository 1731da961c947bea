/** Which events are hot. Two levels rise by one with a publish, and drain at a steady rate. */
import type { Bus, Heat, Publish } from '../records.ts';

interface Bucket {
  /** Publishes that are kept before any is thinned. */
  readonly burst: number;
  /** Publishes a second that never fill it. */
  readonly rate: number;
}

const ANY: Bucket = { burst: 50, rate: 10 };
const UNHEARD: Bucket = { burst: 20, rate: 1 };

/** Of a hot event, one publish in this many is kept, and at least one in this many microseconds. */
const SAMPLE_COUNT = 200;
const SAMPLE_INTERVAL = 1_000_000;
const MAX_EVENTS = 10_000;

const drained = (level: number, { rate }: Bucket, elapsed: number): number =>
  Math.max(0, level - (rate * elapsed) / 1e6);

/** It stops a second's worth above the burst, so an event cools soon however hot it was. */
const raised = (level: number, { burst, rate }: Bucket): number => Math.min(level + 1, burst + rate + 1);

export const isFrequent = ({ level }: Heat): boolean => level > ANY.burst;

/** Counts a publish that begins, and says whether it is to be kept whatever comes of it. */
export function wantsSample(heat: Heat, time: number): boolean {
  const elapsed = time - heat.lastAt;
  heat.lastAt = time;
  heat.level = raised(drained(heat.level, ANY, elapsed), ANY);
  heat.unheardLevel = drained(heat.unheardLevel, UNHEARD, elapsed);
  heat.sinceSample++;
  const isHot = isFrequent(heat) || heat.unheardLevel >= UNHEARD.burst;
  if (isHot && heat.sinceSample < SAMPLE_COUNT && time - heat.sampledAt < SAMPLE_INTERVAL) return false;
  heat.sinceSample = 0;
  heat.sampledAt = time;
  return true;
}

export function noteEnded(heat: Heat, { deliveryCount }: Publish): void {
  heat.unheardLevel = deliveryCount === 0 ? raised(heat.unheardLevel, UNHEARD) : 0;
}

/** All buses of one type share an event's heat, since some apps make a new emitter for each few publishes. */
export class HeatTable {
  #byType = new Map<string, Map<string, Heat>>();
  #byBus = new WeakMap<Bus, Map<string, Heat>>();
  #size = 0;

  of(bus: Bus, event: string): Heat {
    const known = this.#byBus.get(bus)?.get(event);
    if (known) return known;
    if (this.#size > MAX_EVENTS) this.#forgetAll();
    const events = this.#eventsOf(bus);
    let heat = events.get(event);
    if (!heat) {
      heat = {
        level: 0,
        unheardLevel: 0,
        lastAt: 0,
        sinceSample: 0,
        sampledAt: 0,
        stack: undefined,
        agreeingStacks: 0,
        run: undefined,
      };
      events.set(event, heat);
      this.#size++;
    }
    return heat;
  }

  #eventsOf(bus: Bus): Map<string, Heat> {
    const type = bus.nth === undefined && !bus.stack ? bus.name : `${bus.nth} ${bus.stack?.id} ${bus.name}`;
    let events = this.#byType.get(type);
    if (!events) {
      events = new Map();
      this.#byType.set(type, events);
    }
    this.#byBus.set(bus, events);
    return events;
  }

  #forgetAll(): void {
    this.#byType = new Map();
    this.#byBus = new WeakMap();
    this.#size = 0;
  }
}
