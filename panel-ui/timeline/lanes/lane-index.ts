import type { EventRecord, PublishRecord, StoreChange, TraceSource } from '../../../trace/store/records.ts';
import { extentOf, hasError } from '../../../trace/analysis/publish-times.ts';
import { TimeList } from '../time-list.ts';

/** How many levels of nested publishes a lane shows. Deeper ones are in their own lanes. */
export const MAX_LEVELS = 4;

const TIER_BASE = 1 / 16;

/** No publish in this tier lasts longer. Each tier's limit is four times the one before. */
export const tierLimit = (tier: number): number => TIER_BASE * 4 ** tier;

const tierOf = (extent: number): number =>
  Math.min(20, Math.max(0, Math.ceil(Math.log2(extent / TIER_BASE) / 2)));

export interface Lane {
  readonly event: EventRecord;
  readonly all: TimeList;
  /**
   * The same publishes by how long they last. A frame looks only into the tiers that are wide enough to see, and
   * knows for each how far back a publish that reaches into view can have begun.
   */
  readonly tiers: Map<number, TimeList>;
  readonly errors: TimeList;
  /** 1, and one more for each level of publishes that its subscribers made. */
  levels: number;
}

/** One lane for each event, kept up to date at the cost of each change. */
export class LaneIndex {
  /** The publishes with an error, of all lanes. */
  errors = new TimeList();
  /** When the last subscriber returned or settled. */
  end = -Infinity;
  readonly dispose: () => void;
  readonly #source: TraceSource;
  readonly #byEvent = new Map<EventRecord, Lane>();
  #rows: { lanes: Lane[]; levelsAbove: number[] } | undefined;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#rebuild();
    this.dispose = source.watch((change) => this.#take(change));
  }

  /** In order of first appearance, so that lanes hold still. `levelsAbove` ends with the total. */
  get rows(): { readonly lanes: readonly Lane[]; readonly levelsAbove: readonly number[] } {
    if (!this.#rows) {
      const lanes = [...this.#byEvent.values()];
      let total = 0;
      this.#rows = { lanes, levelsAbove: [0, ...lanes.map((lane) => (total += lane.levels))] };
    }
    return this.#rows;
  }

  #take({ reset, added, updated, evicted }: StoreChange): void {
    if (reset) return this.#rebuild();
    for (const publish of added) this.#add(publish);
    for (const publish of updated) this.#update(publish);
    for (const publish of evicted) this.#remove(publish);
  }

  #rebuild(): void {
    this.#byEvent.clear();
    this.#rows = undefined;
    this.errors = new TimeList();
    this.end = -Infinity;
    for (const publish of this.#source.publishes) this.#add(publish);
  }

  #add(publish: PublishRecord): void {
    const { event } = publish;
    let lane = this.#byEvent.get(event);
    if (!lane) {
      lane = { event, all: new TimeList(), tiers: new Map(), errors: new TimeList(), levels: 1 };
      this.#byEvent.set(event, lane);
      this.#rows = undefined;
    }
    lane.all.add(publish);
    this.#classify(lane, publish);
    let above = publish.cause?.publish;
    for (let levels = 2; above && levels <= MAX_LEVELS; levels++, above = above.cause?.publish) {
      const outer = this.#byEvent.get(above.event);
      if (!outer || outer.levels >= levels) continue;
      outer.levels = levels;
      this.#rows = undefined;
    }
  }

  #update(publish: PublishRecord): void {
    const lane = this.#byEvent.get(publish.event);
    if (!lane?.all.has(publish)) return;
    this.#unclassify(lane, publish);
    this.#classify(lane, publish);
  }

  #remove(publish: PublishRecord): void {
    const lane = this.#byEvent.get(publish.event);
    if (!lane) return;
    lane.all.delete(publish);
    this.#unclassify(lane, publish);
    if (lane.all.size > 0) return;
    this.#byEvent.delete(publish.event);
    this.#rows = undefined;
  }

  #classify(lane: Lane, publish: PublishRecord): void {
    const extent = extentOf(publish);
    const tier = tierOf(extent);
    if (!lane.tiers.has(tier)) lane.tiers.set(tier, new TimeList());
    lane.tiers.get(tier)!.add(publish);
    this.end = Math.max(this.end, publish.time + extent);
    if (!hasError(publish)) return;
    lane.errors.add(publish);
    this.errors.add(publish);
  }

  #unclassify(lane: Lane, publish: PublishRecord): void {
    for (const tier of lane.tiers.values()) tier.delete(publish);
    lane.errors.delete(publish);
    this.errors.delete(publish);
  }
}
