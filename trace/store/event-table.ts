import type { Bus } from '../format.ts';
import { classNameAt } from '../source/definitions/names-at.ts';
import { isFromMap } from '../source/resolution.ts';
import type { BusRecord, BusTypeRecord, ContextRecord, EventRecord, SiteRecord } from './records.ts';
import { UniqueNames } from './unique-names.ts';
import { RECORD_WEIGHT } from './weights.ts';

class BusType implements BusTypeRecord {
  readonly id: number;
  readonly kind: Bus['kind'];
  readonly site: SiteRecord | null;
  readonly runtimeName: string;
  readonly events = new Map<string, EventRecord>();
  name: string;
  /** Its site had resolved when it was last named. */
  isSettled = false;
  instances = 0;

  constructor(id: number, kind: Bus['kind'], runtimeName: string, site: SiteRecord | null) {
    this.id = id;
    this.kind = kind;
    this.site = site;
    this.name = this.runtimeName = runtimeName;
  }
}

class NamedEvent implements EventRecord {
  readonly id: number;
  readonly busType: BusType;
  readonly runtimeName: string;

  constructor(id: number, busType: BusType, runtimeName: string) {
    this.id = id;
    this.busType = busType;
    this.runtimeName = runtimeName;
  }

  get name(): string {
    return this.busType.kind === 'event' ? this.busType.name : this.runtimeName;
  }
}

/** Decides which buses are of one type and which publishes are of one event, and names them. */
export class EventTable {
  readonly #types = new Map<string, BusType>();
  #names = new UniqueNames();
  /** The first class of each name in each original file. */
  readonly #originals = new Map<string, BusType>();
  #nextId = 1;
  /** Roughly the characters it holds. */
  weight = 0;

  /** A class is known by its place in the code, so it stays one event across reloads and frames. */
  busType(kind: Bus['kind'], name: string, site: SiteRecord | null, nth: number): BusTypeRecord {
    const key = `${kind} ${site?.id} ${nth} ${name}`;
    let type = this.#types.get(key);
    if (!type) {
      type = new BusType(this.#nextId++, kind, name, site);
      this.#types.set(key, type);
      this.#name(type);
      this.weight += RECORD_WEIGHT + key.length * 2;
    }
    return type;
  }

  bus(context: ContextRecord, type: BusTypeRecord): BusRecord {
    return { id: this.#nextId++, context, type, ordinal: ++(type as BusType).instances };
  }

  event(busType: BusTypeRecord, runtimeName: string): EventRecord {
    const type = busType as BusType;
    let event = type.events.get(runtimeName);
    if (!event) {
      event = new NamedEvent(this.#nextId++, type, runtimeName);
      type.events.set(runtimeName, event);
      this.weight += RECORD_WEIGHT + runtimeName.length;
    }
    return event;
  }

  /** Gives classes their original names, once their sites have resolved. Returns whether a settled name had to yield. */
  rename(): boolean {
    this.#names = new UniqueNames();
    this.#originals.clear();
    let hasYielded = false;
    for (const type of this.#types.values()) {
      const { name, isSettled } = type;
      this.#name(type);
      hasYielded ||= isSettled && type.name !== name;
    }
    return hasYielded;
  }

  /** Forgets all but these events. */
  retain(events: ReadonlySet<EventRecord>): void {
    this.weight = 0;
    for (const [key, type] of this.#types) {
      for (const [name, event] of type.events) if (!events.has(event)) type.events.delete(name);
      if (type.events.size === 0) this.#types.delete(key);
      else this.weight += RECORD_WEIGHT + key.length * 2;
      for (const name of type.events.keys()) this.weight += RECORD_WEIGHT + name.length;
    }
    this.rename();
  }

  #name(type: BusType): void {
    const { site, kind } = type;
    const name = classNameAt(site) ?? type.runtimeName;
    const place = site && isFromMap(site) && `${site.file} ${name}`;
    const first = place && this.#originals.get(place);
    // The same class from another build keeps its name. Within one script, a namesake is another class.
    const rebuilt = first && (!site.generated || site.generated.hash !== first.site!.generated?.hash);
    type.name = rebuilt ? first.name : kind === 'event' ? this.#names.claim(name) : name;
    type.isSettled = !site?.resolving;
    if (place && !first) this.#originals.set(place, type);
  }
}
