import { shareOfInteraction } from '../../../trace/analysis/interaction-totals.ts';
import { extentOf } from '../../../trace/analysis/publish-times.ts';
import {
  firstAfter,
  firstFrom,
  indexByTime,
  insertByTime,
  partitionPoint,
} from '../../../trace/store/by-time.ts';
import type { TimeRange } from '../../../trace/store/by-time.ts';
import type {
  InteractionRecord,
  PublishRecord,
  StoreChange,
  TraceSource,
} from '../../../trace/store/records.ts';

/** An interaction, with those of its publishes that a source has. */
export interface InteractionGroup {
  readonly interaction: InteractionRecord;
  /** By time, and never empty. Other publishes may lie between them. */
  readonly publishes: PublishRecord[];
  /** When the first of them began. */
  start: number;
  /** When the last of their subscribers returned or settled. */
  end: number;
  /** How long they kept the thread busy. */
  total: number;
}

/** The group's `total`, and the time of libraries' publishes that were only counted. */
export const busyTimeOf = ({ interaction, total }: InteractionGroup): number =>
  Math.max(0, total) + (interaction.libraryTime ?? 0);

/** The indexes of a group's publishes that lie in a range. */
export const windowOf = (
  { publishes }: InteractionGroup,
  range: TimeRange | null,
): [from: number, to: number] =>
  range ? [firstFrom(publishes, range.start), firstAfter(publishes, range.end)] : [0, publishes.length];

/** The interactions of a source's publishes, kept up to date at the cost of each change. */
export class InteractionIndex {
  /** By start. */
  groups: InteractionGroup[] = [];
  readonly dispose: () => void;
  readonly #source: TraceSource;
  readonly #byInteraction = new Map<InteractionRecord, InteractionGroup>();
  /** Records change in place, so this is what each was counted as. */
  readonly #counted = new Map<PublishRecord, { readonly group: InteractionGroup; share: number }>();
  #longest = 0;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#startOver();
    this.dispose = source.watch((change) => this.#take(change));
  }

  groupOf(interaction: InteractionRecord | null | undefined): InteractionGroup | undefined {
    return interaction ? this.#byInteraction.get(interaction) : undefined;
  }

  /** The groups with a publish that begins in the range. */
  within(range: TimeRange | null): readonly InteractionGroup[] {
    const { groups } = this;
    if (!range) return groups;
    const first = partitionPoint(groups, ({ start }) => start < range.start - this.#longest);
    const last = partitionPoint(groups, ({ start }) => start <= range.end);
    return groups.slice(first, last).filter((group) => {
      const [from, to] = windowOf(group, range);
      return from < to;
    });
  }

  #take({ reset, added, updated, evicted }: StoreChange): void {
    if (reset) return this.#startOver();
    for (const publish of added) this.#count(publish);
    for (const publish of updated) {
      if (publish.interaction && indexByTime(this.#source.publishes, publish) >= 0) this.#count(publish);
    }
    for (const publish of evicted) this.#remove(publish);
  }

  #startOver(): void {
    this.groups = [];
    this.#byInteraction.clear();
    this.#counted.clear();
    this.#longest = 0;
    for (const publish of this.#source.publishes) this.#count(publish);
  }

  #count(publish: PublishRecord): void {
    if (!publish.interaction) return;
    let counted = this.#counted.get(publish);
    if (!counted) {
      counted = {
        group: this.groupOf(publish.interaction) ?? this.#begin(publish.interaction, publish.time),
        share: 0,
      };
      this.#counted.set(publish, counted);
      insertByTime(counted.group.publishes, publish);
    }
    const { group } = counted;
    if (publish.time < group.start) {
      this.groups.splice(this.groups.lastIndexOf(group), 1);
      group.start = publish.time;
      this.#file(group);
    }
    const share = shareOfInteraction(publish);
    group.total += share - counted.share;
    counted.share = share;
    group.end = Math.max(group.end, publish.time + extentOf(publish));
    this.#longest = Math.max(this.#longest, group.end - group.start);
  }

  #begin(interaction: InteractionRecord, start: number): InteractionGroup {
    const group = { interaction, publishes: [], start, end: start, total: 0 };
    this.#byInteraction.set(interaction, group);
    this.#file(group);
    return group;
  }

  #file(group: InteractionGroup): void {
    const place = partitionPoint(this.groups, ({ start }) => start <= group.start);
    this.groups.splice(place, 0, group);
  }

  #remove(publish: PublishRecord): void {
    const counted = this.#counted.get(publish);
    if (!counted) return;
    const { group, share } = counted;
    this.#counted.delete(publish);
    group.total -= share;
    group.publishes.splice(indexByTime(group.publishes, publish), 1);
    if (group.publishes.length > 0) return;
    this.#byInteraction.delete(group.interaction);
    this.groups.splice(this.groups.indexOf(group), 1);
  }
}
