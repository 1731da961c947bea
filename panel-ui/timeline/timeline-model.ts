import { signal } from '@preact/signals';
import type { PublishRecord } from '../../trace/store/records.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import type { PanelState } from '../state/panel-state.ts';
import { LaneIndex } from './lanes/lane-index.ts';
import { COLUMNS } from './list/columns.ts';
import { RowOrder, type Sort } from './list/row-order.ts';
import { extentOf } from '../../trace/analysis/publish-times.ts';
import { confine, pan, spanOf } from './time-scale.ts';

const MIN_BOUNDS = 10;
const MARGIN = 0.015;

/** What the timeline's overview, lanes and list share, and keep while another tab is shown. */
export class TimelineModel {
  readonly state: PanelState;
  readonly index: LaneIndex;
  readonly order: RowOrder;
  readonly sort = signal<Sort>({ key: null, descending: false });
  readonly columnWidths = signal(COLUMNS.map((column) => column.width));
  readonly #unsubscribe: () => void;
  /** The bounds as they were when following stopped. */
  #held: TimeRange | undefined;

  constructor(state: PanelState) {
    this.state = state;
    this.index = new LaneIndex(state.view);
    this.order = new RowOrder(state.view);
    this.#unsubscribe = state.selected.subscribe((publish) => publish && this.#reveal(publish));
  }

  /** The whole trace, with a margin so that the first and last marks are clear of the edges. */
  get bounds(): TimeRange {
    const { publishes } = this.state.source.value;
    const start = publishes[0]?.time ?? 0;
    const span = Math.max(MIN_BOUNDS, (publishes.at(-1)?.time ?? 0) - start, this.index.end - start);
    return { start: start - span * MARGIN, end: start + span * (1 + MARGIN) };
  }

  /** What the lanes show. */
  get visible(): TimeRange {
    const { bounds } = this;
    if (this.state.following.value || !this.#held || this.#held.end < bounds.start) this.#held = bounds;
    return this.state.range.value ?? this.#held;
  }

  /** Selects a time range, or none when it covers the whole trace. */
  show(range: TimeRange): void {
    const { bounds } = this;
    const confined = confine(range, bounds);
    this.#held = bounds;
    this.state.setRange(confined === bounds ? null : confined);
    this.state.refresh();
  }

  zoomTo(publish: PublishRecord): void {
    const extent = Math.max(1, extentOf(publish));
    this.show({ start: publish.time - extent * 0.05, end: publish.time + extent * 1.05 });
  }

  dispose(): void {
    this.#unsubscribe();
    this.index.dispose();
    this.order.dispose();
  }

  #reveal({ time }: PublishRecord): void {
    const { visible } = this;
    if (time >= visible.start && time <= visible.end) return;
    this.show(
      this.state.range.value ? pan(visible, time - visible.start - spanOf(visible) / 4) : this.bounds,
    );
  }
}
