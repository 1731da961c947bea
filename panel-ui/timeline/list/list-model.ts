import { signal } from '@preact/signals';
import { firstAfter, firstFrom, type TimeRange } from '../../../trace/store/by-time.ts';
import type {
  EventRecord,
  InteractionRecord,
  PublishRecord,
  TraceSource,
} from '../../../trace/store/records.ts';
import { TraceView } from '../../state/trace-view.ts';
import { isRoutine } from '../frames/frame-events.ts';
import { InteractionIndex } from '../interactions/interaction-index.ts';
import { withInteractions } from '../interactions/interaction-rows.ts';
import type { Folding } from './folded-rows.ts';
import { RowOrder, type Sort } from './row-order.ts';
import { reversed, type ListRow, type Rows } from './rows.ts';

export interface ListRequest {
  readonly sort: Sort;
  readonly range: TimeRange | null;
  readonly bursts: Folding | undefined;
  /** The events whose routine publishes are left out. */
  readonly everyFrame: ReadonlySet<EventRecord>;
  /** The source has one interaction only, so there is nothing to fold. */
  readonly narrowed: boolean;
}

const countIn = ({ publishes }: TraceSource, range: TimeRange | null): number =>
  range ? firstAfter(publishes, range.end) - firstFrom(publishes, range.start) : publishes.length;

const isLoose = (publish: PublishRecord): boolean => !publish.interaction;

/** Decides which publishes have a row, and where the interactions stand among them. */
export class ListModel {
  /** Whether an interaction's publishes are gathered under its row. Otherwise all are in the order of time. */
  readonly folded = signal(false);
  readonly interactions: InteractionIndex;
  readonly #opened = signal<ReadonlySet<InteractionRecord>>(new Set());
  readonly #source: TraceSource;
  /** The source without the routine of every frame. */
  readonly #notable: TraceView;
  /** Those of them that are not under an interaction. */
  readonly #topLevel: TraceView;
  readonly #order: RowOrder;
  readonly #unwatch: () => void;
  #everyFrame: ReadonlySet<EventRecord> = new Set();

  constructor(source: TraceSource) {
    this.#source = source;
    this.#notable = new TraceView(source);
    this.#topLevel = new TraceView(this.#notable);
    this.#order = new RowOrder(this.#topLevel);
    this.interactions = new InteractionIndex(source);
    this.#unwatch = source.watch(({ reset, evicted }) => {
      if (reset || evicted.length > 0) this.#forgetGone();
    });
  }

  rows({ sort, range, bursts, everyFrame, narrowed }: ListRequest): Rows<ListRow> {
    this.#leaveOut(everyFrame);
    const folds = this.folded.value && !narrowed && sort.key === null;
    // With nothing else to list, as under a filter for one of them, they drown nothing.
    const base = this.#notable.publishes.length > 0 ? this.#notable : this.#source;
    this.#topLevel.show(base, folds ? isLoose : null);
    const rows = this.#order.rows(sort, range, bursts);
    if (sort.key !== null) return rows;
    const { descending } = sort;
    const grouping = { range, open: folds ? this.#opened.value : [], headingLast: descending };
    if (!descending) return withInteractions(rows, this.interactions, grouping);
    return reversed(withInteractions(reversed(rows), this.interactions, grouping));
  }

  /** How many publishes in the range have no row because their event fires every frame. */
  leftOut(everyFrame: ReadonlySet<EventRecord>, range: TimeRange | null): number {
    this.#leaveOut(everyFrame);
    if (this.#notable.publishes.length === 0) return 0;
    return countIn(this.#source, range) - countIn(this.#notable, range);
  }

  isOpen(interaction: InteractionRecord): boolean {
    return !this.folded.value || this.#opened.value.has(interaction);
  }

  setOpen(interaction: InteractionRecord, open: boolean): void {
    const others = [...this.#opened.peek()].filter((each) => each !== interaction);
    this.#opened.value = new Set(open ? [...others, interaction] : others);
  }

  /** Every interaction begins closed. */
  setFolded(folded: boolean): void {
    this.#opened.value = new Set();
    this.folded.value = folded;
  }

  dispose(): void {
    this.#unwatch();
    for (const part of [this.interactions, this.#order, this.#topLevel, this.#notable]) part.dispose();
  }

  #leaveOut(everyFrame: ReadonlySet<EventRecord>): void {
    if (everyFrame === this.#everyFrame) return;
    this.#everyFrame = everyFrame;
    this.#notable.show(
      this.#source,
      everyFrame.size > 0 ? (publish) => !isRoutine(publish, everyFrame) : null,
    );
  }

  #forgetGone(): void {
    for (const each of this.#opened.peek()) if (!this.interactions.groupOf(each)) this.setOpen(each, false);
  }
}
