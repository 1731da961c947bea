import { batch, signal } from '@preact/signals';
import type { EventRecord, InteractionRecord, PublishRecord } from '../../trace/store/records.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import { firstInstant } from '../../trace/store/thinned-runs.ts';
import type { PanelState } from '../state/panel-state.ts';
import { TraceView } from '../state/trace-view.ts';
import { FrameEvents, isRoutine } from './frames/frame-events.ts';
import { InteractionIndex } from './interactions/interaction-index.ts';
import { LaneIndex } from './lanes/lane-index.ts';
import { ListModel } from './list/list-model.ts';
import type { Sort } from './list/row-order.ts';
import { isInteraction, type ListRow, type Rows } from './list/rows.ts';
import { EventNames } from './names/event-names.ts';
import { extentOf } from '../../trace/analysis/publish-times.ts';
import { confine, pan, spanOf } from './time-scale.ts';

const MIN_BOUNDS = 10;
const MIN_INTERACTION_BOUNDS = 1;
const MARGIN = 0.015;
const NO_EVENTS: ReadonlySet<EventRecord> = new Set();

const withMargin = (start: number, span: number): TimeRange => ({
  start: start - span * MARGIN,
  end: start + span * (1 + MARGIN),
});

/** What the timeline's overview, lanes and list share, and keep while another tab is shown. */
export class TimelineModel {
  readonly state: PanelState;
  readonly index: LaneIndex;
  readonly list: ListModel;
  readonly names: EventNames;
  /** Of the whole trace, as `frames` is, so that no filter changes what they say. */
  readonly interactions: InteractionIndex;
  readonly frames: FrameEvents;
  /** Whether the events that fire every frame have their own lanes and rows. */
  readonly framesOpen = signal(false);
  /** The interaction whose row the list's keys are on. Passing over it narrows nothing. */
  readonly cursor = signal<InteractionRecord | null>(null);
  readonly sort = signal<Sort>({ key: null, descending: false });
  readonly #whole: TraceView;
  readonly #disposers: (() => void)[];
  /** The bounds as they were when following stopped. */
  #held: TimeRange | undefined;

  constructor(state: PanelState) {
    this.state = state;
    this.index = new LaneIndex(state.view);
    this.list = new ListModel(state.view);
    this.names = new EventNames(state.view);
    this.#whole = new TraceView(state.source.peek());
    this.interactions = new InteractionIndex(this.#whole);
    this.frames = new FrameEvents(this.#whole);
    this.#disposers = [
      state.source.subscribe((source) => this.#whole.show(source, null)),
      state.interaction.subscribe(() => (this.#held = undefined)),
      state.selected.subscribe((publish) => publish && this.#reveal(publish)),
      this.#whole.watch(({ reset }) => {
        if (reset) this.cursor.value = null;
      }),
    ];
  }

  /** What the list shows. */
  get rows(): Rows<ListRow> {
    const { range, selected, settings, interaction } = this.state;
    return this.list.rows({
      sort: this.sort.value,
      range: range.value,
      bursts: settings.foldBursts.value ? { selected: selected.value } : undefined,
      everyFrame: this.#foldedEvents,
      narrowed: interaction.value !== null,
    });
  }

  /** The row that the list's keys act on. */
  get currentRow(): ListRow | null {
    return this.cursor.value ?? this.state.selected.value;
  }

  /** How many publishes the list leaves out because they fire every frame. */
  get foldedFrameCount(): number {
    return this.list.leftOut(this.#foldedEvents, this.state.range.value);
  }

  get #foldedEvents(): ReadonlySet<EventRecord> {
    return this.framesOpen.value ? NO_EVENTS : this.frames.events;
  }

  /** The whole trace or the selected interaction, with a margin so that the first and last marks are clear of the edges. */
  get bounds(): TimeRange {
    const group = this.interactions.groupOf(this.state.interaction.value);
    if (group) return withMargin(group.start, Math.max(MIN_INTERACTION_BOUNDS, group.end - group.start));
    const source = this.state.source.value;
    const start = firstInstant(source) ?? 0;
    const last = Math.max(source.publishes.at(-1)?.time ?? 0, source.thinnedRuns.at(-1)?.end ?? 0);
    return withMargin(start, Math.max(MIN_BOUNDS, last - start, this.index.end - start));
  }

  /** What the lanes show. */
  get visible(): TimeRange {
    const { bounds } = this;
    const keepsUp = this.state.following.value || this.state.interaction.value !== null;
    if (keepsUp || !this.#held || this.#held.end < bounds.start) this.#held = bounds;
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

  moveTo(row: ListRow): void {
    batch(() => {
      this.cursor.value = isInteraction(row) ? row : null;
      if (isInteraction(row)) this.state.following.value = false;
      else this.state.select(row);
    });
  }

  /** Narrows every view to an interaction, or ends that if they are. */
  toggleInteraction(interaction: InteractionRecord): void {
    const { state } = this;
    batch(() => {
      state.interaction.value = state.interaction.value === interaction ? null : interaction;
      state.range.value = null;
      if (state.selected.value?.interaction !== interaction) state.select(null);
      this.moveTo(interaction);
    });
  }

  foldInteractions(folded: boolean): void {
    batch(() => {
      this.list.setFolded(folded);
      // The selection keeps its row.
      const interaction = this.state.selected.value?.interaction;
      if (interaction) this.list.setOpen(interaction, true);
    });
  }

  /** Opens or folds an interaction, or the burst that holds a publish. Without `open`, it toggles. */
  unfold(row: ListRow, open?: boolean): void {
    if (isInteraction(row)) this.#unfoldInteraction(row, open ?? !this.list.isOpen(row));
    else this.#unfoldBurst(row, open);
  }

  dispose(): void {
    for (const dispose of this.#disposers) dispose();
    for (const part of [this.index, this.list, this.names, this.interactions, this.frames, this.#whole])
      part.dispose();
  }

  /** In the order of time its publishes may lie anywhere, so the first to be folded folds the whole list. */
  #unfoldInteraction(interaction: InteractionRecord, open: boolean): void {
    batch(() => {
      if (!open && !this.list.folded.value) this.list.setFolded(true);
      this.list.setOpen(interaction, open);
      this.moveTo(interaction);
    });
  }

  #unfoldBurst(publish: PublishRecord, open: boolean | undefined): void {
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

  #reveal(publish: PublishRecord): void {
    const { time, interaction } = publish;
    this.cursor.value = null;
    if (interaction && !this.list.isOpen(interaction)) this.list.setOpen(interaction, true);
    if (isRoutine(publish, this.frames.events) && this.foldedFrameCount > 0) this.framesOpen.value = true;
    const { visible } = this;
    if (time >= visible.start && time <= visible.end) return;
    this.show(
      this.state.range.value ? pan(visible, time - visible.start - spanOf(visible) / 4) : this.bounds,
    );
  }
}
