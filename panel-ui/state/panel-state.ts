import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import type {
  InteractionRecord,
  PublishRecord,
  StoreChange,
  TraceSource,
  SiteRecord,
} from '../../trace/store/records.ts';
import { appTrafficOf } from '../../trace/analysis/app-traffic/app-traffic.ts';
import { countsLibraries } from '../../trace/analysis/app-traffic/counted-libraries.ts';
import { firstInstant } from '../../trace/store/thinned-runs.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { bothFilters } from '../../trace/filter/combine-filters.ts';
import { compileFilter } from '../../trace/filter/compile-filter.ts';
import { interactionFilter } from '../../trace/filter/interaction-filter.ts';
import type { Host } from '../host.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import type { MenuRequest } from '../widgets/menu.tsx';
import { TraceFiles } from '../import/trace-files.ts';
import { LibrarySwitch } from './library-switch.ts';
import { loadSettings } from './settings.ts';
import { FrameThrottle } from './frame-throttle.ts';
import { TraceView } from './trace-view.ts';

export type TabId = 'timeline' | 'graph' | 'subscribers' | 'problems';

const REDRAW_INTERVAL = 80;

/** What the views of one panel share. */
export class PanelState {
  readonly host: Host;
  /** The trace on show: the live recording's, or a file's. */
  readonly source: ReadonlySignal<TraceSource>;
  /** `source`, for whoever follows it through `filter`: it also reports the publishes that come into sight later. */
  readonly traffic = computed(() => appTrafficOf(this.source.value));
  /** The publishes of `source` that pass the filter. One object for the panel's life; a new source resets it. */
  readonly view: TraceView;
  readonly selected = signal<PublishRecord | null>(null);
  /** The interaction that every view is narrowed to. */
  readonly interaction = signal<InteractionRecord | null>(null);
  /** Null for the whole trace. */
  readonly range = signal<TimeRange | null>(null);
  /** Whether views keep the newest traffic in sight. */
  readonly following = signal(true);
  readonly filterText = signal('');
  /** Null while the text lets everything through. */
  readonly textFilter = computed(() => compileFilter(this.filterText.value));
  readonly #interactionFilter = computed(
    () => this.interaction.value && interactionFilter(this.interaction.value),
  );
  /** What the user has asked about: the text and the interaction. */
  readonly question = computed(() => bothFilters(this.#interactionFilter.value, this.textFilter.value));
  /** What narrows the views besides the text and the range: the interaction and the library switch. */
  readonly focus = computed(() => bothFilters(this.#interactionFilter.value, this.library.filter.value));
  /** The text and the focus together. Null while they let everything through. */
  readonly filter = computed(() => bothFilters(this.focus.value, this.textFilter.value));
  readonly settings = loadSettings();
  readonly menu = signal<MenuRequest | null>(null);
  readonly siteBarOpen = signal(false);
  readonly tab = signal<TabId>('timeline');
  /** A message about the user's last action, such as an export that failed. */
  readonly notice = signal<string | null>(null);
  /** The last site that could not be opened, and the notice that said so. */
  readonly unopened = signal<{ site: SiteRecord; notice: string } | undefined>(undefined);
  /**
   * Records change in place, so a component that draws them reads this. It grows a few times a second while the
   * trace or the connection changes, and never while the panel is hidden.
   */
  readonly revision = signal(0);
  readonly library = new LibrarySwitch(this.traffic, this.revision);

  readonly files = new TraceFiles((message) => (this.notice.value = message));

  readonly #redraw = new FrameThrottle(() => this.refresh(), REDRAW_INTERVAL);
  readonly #disposers: (() => void)[];
  #origin: number | undefined;

  constructor(host: Host) {
    this.host = host;
    // A program starts with Node's own traffic, which would fill the views until its first event.
    if (host.program) this.library.show(false);
    const own = host.recording?.store ?? new TraceStore();
    this.source = computed<TraceSource>(() => this.files.shown.value?.store ?? own);
    this.view = new TraceView(this.traffic.value);
    const { recording } = host;
    const { preserveLog, muted, thin, capacity } = this.settings;
    this.#disposers = [
      ...(recording
        ? [
            preserveLog.subscribe((value) => (recording.preserveLog = value)),
            muted.subscribe((value) => (recording.muted = value)),
            thin.subscribe((value) => (recording.thin = value)),
            this.library.records.subscribe((value) => (recording.libraries = value)),
            capacity.subscribe((value) => (recording.store.capacity = value)),
          ]
        : []),
      this.view.watch(() => this.#redraw.request()),
      host.recording?.watch(() => this.#redraw.request()) ?? (() => {}),
      effect(() => {
        const source = this.source.value;
        untracked(() => this.#startOver());
        return source.watch((change) => this.#take(change));
      }),
      effect(() => {
        const filter = this.filter.value;
        const shown = [this.traffic.value, filter?.publish ?? null, filter?.run] as const;
        untracked(() => {
          this.view.show(...shown);
          this.refresh();
        });
      }),
    ];
    if (host.file) void this.files.open(host.file);
  }

  /** The instant that times on show count from: the first publish, even once it is dropped. */
  get origin(): number {
    return (this.#origin ??= firstInstant(this.source.peek())) ?? 0;
  }

  /** What is traced, as the panel's texts call it. */
  get subject(): 'page' | 'program' {
    return this.host.program ? 'program' : 'page';
  }

  /** The recording, while it is what the panel shows and more may come of it. */
  get live(): Host['recording'] {
    const { recording, program } = this.host;
    if (program?.status.value.kind === 'ended') return undefined;
    return recording?.store === this.source.value ? recording : undefined;
  }

  select(publish: PublishRecord | null): void {
    batch(() => {
      this.selected.value = publish;
      if (publish) this.following.value = false;
    });
  }

  /** Selects a publish and brings it into sight on the timeline, dropping whatever hides it. */
  reveal(publish: PublishRecord): void {
    batch(() => {
      if (this.textFilter.value?.publish(publish) === false) this.filterText.value = '';
      if (this.interaction.value !== publish.interaction) this.interaction.value = null;
      if (this.library.filter.value?.publish(publish) === false) this.library.show(true);
      const range = this.range.value;
      if (range && (publish.time < range.start || publish.time > range.end)) this.range.value = null;
      this.tab.value = 'timeline';
    });
    this.select(publish);
  }

  /** The user's own choice, which also has live contexts record libraries, or go back to counting them. */
  chooseLibraries(shows: boolean): void {
    batch(() => {
      this.library.show(shows);
      if (!shows) this.library.records.value = false;
      else if (this.live && countsLibraries(this.live.store)) this.library.records.value = true;
    });
  }

  /** Drops the filter's text, the interaction and the range. */
  widen(): void {
    batch(() => {
      this.filterText.value = '';
      this.interaction.value = null;
      this.range.value = null;
    });
  }

  setRange(range: TimeRange | null): void {
    batch(() => {
      this.range.value = range;
      if (range) this.following.value = false;
    });
  }

  follow(): void {
    batch(() => {
      this.range.value = null;
      this.following.value = true;
    });
  }

  setPaused(paused: boolean): void {
    if (this.live) this.live.paused = paused;
    this.refresh();
  }

  /** Redraws now, for a change that the user made and that no signal carries. */
  refresh(): void {
    this.revision.value = this.revision.peek() + 1;
  }

  dispose(): void {
    for (const dispose of this.#disposers) dispose();
    this.files.cancel();
    this.view.dispose();
    this.#redraw.cancel();
  }

  #take(change: StoreChange): void {
    if (change.reset) return this.#startOver();
    const first = firstInstant({ publishes: change.added, thinnedRuns: this.source.peek().thinnedRuns });
    if (first !== undefined && first < this.origin) this.#origin = first;
  }

  #startOver(): void {
    this.#origin = undefined;
    batch(() => {
      this.selected.value = null;
      this.interaction.value = null;
      this.follow();
    });
  }
}
