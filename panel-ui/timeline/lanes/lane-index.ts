import { enclosingDelivery } from '../../../trace/store/causes.ts';
import type {
  EventRecord,
  PublishRecord,
  StoreChange,
  ThinnedRunRecord,
  TraceSource,
} from '../../../trace/store/records.ts';
import { extentOf, hasError } from '../../../trace/analysis/publish-times.ts';
import { TimeList } from '../time-list.ts';
import type { TimeScale } from '../time-scale.ts';
import { Overlaps } from './overlaps.ts';

/** How many levels of nested publishes a lane shows. Deeper ones are in their own lanes. */
const MAX_LEVELS = 4;

/** A lane makes room for a level only at a zoom where one of its flames is this wide. */
const MIN_NESTING_PX = 32;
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
  readonly runs: Set<ThinnedRunRecord>;
  /** The publishes in its runs. */
  thinned: number;
  /** For each level of nested publishes, the longest flame that has one. */
  readonly nesting: number[];
  readonly overlaps: Overlaps;
}

/** Stands for the lanes of the events that fire every frame. While it is open, they follow it. */
export interface FrameLane {
  readonly members: readonly Lane[];
  readonly open: boolean;
}

export interface FrameFolding {
  readonly events: ReadonlySet<EventRecord>;
  readonly open: boolean;
}

const NO_FOLDING: FrameFolding = { events: new Set(), open: false };

export const isFrameLane = (lane: Lane | FrameLane): lane is FrameLane => 'members' in lane;

export interface LaneRows {
  /** In order of first appearance, so that lanes hold still. */
  readonly lanes: readonly (Lane | FrameLane)[];
  /** Ends with the total. */
  readonly levelsAbove: readonly number[];
  readonly rowOf: ReadonlyMap<EventRecord, number>;
}

/** A lane is taller than one level only while it may have nested publishes or overlapping promises to show. */
function levelsOf(lane: Lane | FrameLane, scale: TimeScale): number {
  if (isFrameLane(lane)) return 1;
  return flameLevelsOf(lane, scale) + (lane.overlaps.showAt(scale, lane.all) ? 1 : 0);
}

/** The levels that hold flames. One more below them holds the promises that overlap. */
export function flameLevelsOf(lane: Lane, { range, msPerPx }: TimeScale): number {
  const { all, nesting } = lane;
  const wide = nesting.filter((ms) => ms >= MIN_NESTING_PX * msPerPx).length;
  return wide > 0 && all.anyBetween(range.start - nesting[0]!, range.end) ? 1 + wide : 1;
}

function arrange(all: readonly Lane[], { events, open }: FrameFolding): Pick<LaneRows, 'lanes' | 'rowOf'> {
  const members = all.filter(({ event }) => events.has(event));
  const others = all.filter(({ event }) => !events.has(event));
  // One lane is no quieter for being folded, and loses its name.
  const lanes = members.length < 2 ? all : [{ members, open }, ...(open ? members : []), ...others];
  const rowOf = new Map(members.map(({ event }) => [event, 0]));
  lanes.forEach((lane, row) => {
    if (!isFrameLane(lane)) rowOf.set(lane.event, row);
  });
  return { lanes, rowOf };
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
  #rows: (LaneRows & { nested: readonly (Lane | FrameLane)[]; shape: string }) | undefined;
  #folding = NO_FOLDING;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#rebuild();
    this.dispose = source.watch((change) => this.#take(change));
  }

  /** The same object for as long as the layout is the same. */
  rowsAt(scale: TimeScale, folding = NO_FOLDING): LaneRows {
    if (folding.events !== this.#folding.events || folding.open !== this.#folding.open)
      this.#rows = undefined;
    this.#folding = folding;
    const { lanes, rowOf } = this.#rows ?? arrange([...this.#byEvent.values()], folding);
    const nested =
      this.#rows?.nested ??
      lanes.filter((lane) => !isFrameLane(lane) && (lane.nesting.length > 0 || lane.overlaps.longest > 0));
    const shape = nested.map((lane) => levelsOf(lane, scale)).join('');
    if (this.#rows?.shape !== shape) {
      let total = 0;
      const levelsAbove = [0, ...lanes.map((lane) => (total += levelsOf(lane, scale)))];
      this.#rows = { lanes, rowOf, levelsAbove, nested, shape };
    }
    return this.#rows;
  }

  isThinned(event: EventRecord): boolean {
    return (this.#byEvent.get(event)?.thinned ?? 0) > 0;
  }

  #take({ reset, added, updated, evicted, addedRuns, evictedRuns }: StoreChange): void {
    if (reset) return this.#rebuild();
    for (const publish of added) this.#add(publish);
    for (const publish of updated) this.#update(publish);
    for (const run of addedRuns) this.#addRun(run);
    for (const publish of evicted) this.#remove(publish);
    for (const run of evictedRuns) this.#removeRun(run);
  }

  #rebuild(): void {
    this.#byEvent.clear();
    this.#rows = undefined;
    this.errors = new TimeList();
    this.end = -Infinity;
    for (const publish of this.#source.publishes) this.#add(publish);
    for (const run of this.#source.thinnedRuns) this.#addRun(run);
  }

  #laneOf(event: EventRecord): Lane {
    let lane = this.#byEvent.get(event);
    if (!lane) {
      lane = {
        event,
        all: new TimeList(),
        tiers: new Map(),
        errors: new TimeList(),
        runs: new Set(),
        thinned: 0,
        nesting: [],
        overlaps: new Overlaps(),
      };
      this.#byEvent.set(event, lane);
      this.#rows = undefined;
    }
    return lane;
  }

  #addRun(run: ThinnedRunRecord): void {
    const lane = this.#laneOf(run.event);
    lane.runs.add(run);
    lane.thinned += run.count;
    this.end = Math.max(this.end, run.end);
  }

  #removeRun(run: ThinnedRunRecord): void {
    const lane = this.#byEvent.get(run.event);
    if (!lane?.runs.has(run)) return;
    lane.runs.delete(run);
    lane.thinned -= run.count;
    this.#dropIfEmpty(lane);
  }

  #add(publish: PublishRecord): void {
    const lane = this.#laneOf(publish.event);
    lane.all.add(publish);
    this.#classify(lane, publish);
    const outer = enclosingDelivery(publish);
    if (outer) this.#nest(outer.publish);
  }

  /** Notes that `inner` has a level below it, and so its causes have more. */
  #nest(inner: PublishRecord): void {
    let narrowest = Infinity;
    let above: PublishRecord | undefined = inner;
    for (let level = 0; above && level < MAX_LEVELS - 1; level++, above = enclosingDelivery(above)?.publish) {
      narrowest = Math.min(narrowest, extentOf(above));
      const nesting = this.#byEvent.get(above.event)?.nesting;
      if (!nesting || (nesting[level] ?? 0) >= narrowest) continue;
      nesting[level] = narrowest;
      this.#rows = undefined;
    }
  }

  #update(publish: PublishRecord): void {
    const lane = this.#byEvent.get(publish.event);
    if (!lane?.all.has(publish)) return;
    this.#unclassify(lane, publish);
    this.#classify(lane, publish);
    if (publish.effects) this.#nest(publish);
  }

  #remove(publish: PublishRecord): void {
    const lane = this.#byEvent.get(publish.event);
    if (!lane) return;
    lane.all.delete(publish);
    this.#unclassify(lane, publish);
    this.#dropIfEmpty(lane);
  }

  #dropIfEmpty(lane: Lane): void {
    if (lane.all.size + lane.runs.size > 0) return;
    this.#byEvent.delete(lane.event);
    this.#rows = undefined;
  }

  #classify(lane: Lane, publish: PublishRecord): void {
    const extent = extentOf(publish);
    const tier = tierOf(extent);
    if (!lane.tiers.has(tier)) lane.tiers.set(tier, new TimeList());
    lane.tiers.get(tier)!.add(publish);
    this.end = Math.max(this.end, publish.time + extent);
    const hadOverlaps = lane.overlaps.longest > 0;
    lane.overlaps.add(publish);
    if (!hadOverlaps && lane.overlaps.longest > 0) this.#rows = undefined;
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
