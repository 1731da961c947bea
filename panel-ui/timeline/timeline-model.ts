import { signal } from '@preact/signals';
import type { PublishRecord } from '../../trace/store/records.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import { firstInstant } from '../../trace/store/thinned-runs.ts';
import type { PanelState } from '../state/panel-state.ts';
import { LaneIndex } from './lanes/lane-index.ts';
import { COLUMNS, MIN_WIDTH } from './list/columns.ts';
import { RowOrder, type Sort } from './list/row-order.ts';
import type { Rows } from './list/rows.ts';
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
  readonly #stopRevealing: () => void;
  /** The bounds as they were when following stopped. */
  #held: TimeRange | undefined;

  constructor(state: PanelState) {
    this.state = state;
    this.index = new LaneIndex(state.view);
    this.order = new RowOrder(state.view);
    this.#stopRevealing = state.selected.subscribe((publish) => publish && this.#reveal(publish));
  }

  /** What the list shows. */
  get rows(): Rows {
    const { range, selected, settings } = this.state;
    const folding = settings.foldBursts.value ? { selected: selected.value } : undefined;
    return this.order.rows(this.sort.value, range.value, folding);
  }

  get columnWidths(): number[] {
    const sizes = this.state.settings.sizes.value;
    return COLUMNS.map(({ label, width }) => Math.max(MIN_WIDTH, sizes[`timeline.column.${label}`] ?? width));
  }

  set columnWidths(widths: number[]) {
    const { sizes } = this.state.settings;
    const named = COLUMNS.map(({ label }, at) => [`timeline.column.${label}`, widths[at]!] as const);
    sizes.value = { ...sizes.value, ...Object.fromEntries(named) };
  }

  /** The whole trace, with a margin so that the first and last marks are clear of the edges. */
  get bounds(): TimeRange {
    const source = this.state.source.value;
    const start = firstInstant(source) ?? 0;
    const last = Math.max(source.publishes.at(-1)?.time ?? 0, source.thinnedRuns.at(-1)?.end ?? 0);
    const span = Math.max(MIN_BOUNDS, last - start, this.index.end - start);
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

  /** Opens or folds the burst that holds `publish`. Without `open`, it toggles. */
  unfold(publish: PublishRecord, open?: boolean): void {
    const burst = this.rows.burstOf?.(publish);
    if (!burst) return;
    const opens = open ?? !burst.open;
    burst.setOpen(opens);
    const { state } = this;
    // Following would scroll the opened rows out of sight.
    if (opens) state.following.value = false;
    else if (state.selected.value === publish) state.select(burst.leader);
    state.refresh();
  }

  dispose(): void {
    this.#stopRevealing();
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
