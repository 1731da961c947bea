import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { AppTraffic } from '../../trace/analysis/app-traffic/app-traffic.ts';
import { countsLibraries } from '../../trace/analysis/app-traffic/counted-libraries.ts';
import type { Filter } from '../../trace/filter/compile-filter.ts';
import { sessionFlag } from './settings.ts';

/** Whether the views show the traffic that a library keeps to itself. */
export class LibrarySwitch {
  /** Null until the user or the host has chosen. */
  readonly #choice = signal<boolean | null>(null);
  /** Whether the user has asked for it to be recorded. A reload keeps that, and the end of the tab does not. */
  readonly records = sessionFlag('recordLibraries');
  /** Whether the trace has any such traffic, or a context that only counts it. */
  readonly applies: ReadonlySignal<boolean>;
  readonly shows: ReadonlySignal<boolean>;
  /** Null while nothing is hidden. */
  readonly filter: ReadonlySignal<Filter | null>;

  /** It moves with `revision` and not with the trace, so that no view starts over in the middle of a step. */
  constructor(traffic: ReadonlySignal<AppTraffic>, revision: ReadonlySignal<number>) {
    const latest = (): AppTraffic => {
      void revision.value;
      return traffic.value;
    };
    this.applies = computed(
      () => latest().libraryPublishes + latest().librarySubscriptions > 0 || countsLibraries(latest()),
    );
    this.shows = computed(() => this.records.value || (this.#choice.value ?? !latest().appHasTraffic));
    this.filter = computed(() => (this.applies.value && !this.shows.value ? traffic.value.filter : null));
  }

  show(shows: boolean): void {
    this.#choice.value = shows;
  }
}
