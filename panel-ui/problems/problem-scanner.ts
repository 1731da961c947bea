import { computed, effect, signal, untracked } from '@preact/signals';
import { type ScanResult, scanProblems } from '../../trace/analysis/problems/find-problems.ts';
import type { TraceSource } from '../../trace/store/records.ts';
import type { PanelState } from '../state/panel-state.ts';
import { problemScope } from './problem-scope.ts';

const SLICE_MS = 5;
const STEPS_PER_CLOCK_READING = 64;
const MIN_REST_MS = 250;
/** Resting this many times as long as a scan worked keeps the scans to a tenth of the thread. */
const REST_FACTOR = 9;

/** Keeps a panel's problems up to date. It works a slice in each animation frame, so a hidden panel does none. */
class ProblemScanner {
  /** Null until the trace on show has been scanned once. */
  readonly result = signal<ScanResult | null>(null);
  readonly #state: PanelState;
  /** The badge counts the whole trace, so a pan or a keystroke in another view starts no scan. */
  readonly #scope = computed(() => {
    const { tab, filter, range } = this.#state;
    return tab.value === 'problems' ? problemScope(filter.value, range.value) : undefined;
  });
  #users = 0;
  #stop: (() => void) | undefined;
  #scan: Generator<void, ScanResult> | undefined;
  #stale = false;
  #worked = 0;
  #frame = 0;
  #rest: ReturnType<typeof setTimeout> | undefined;

  constructor(state: PanelState) {
    this.#state = state;
  }

  /** Scans until every caller has called the returned function. */
  use(): () => void {
    if (this.#users++ === 0) this.#start();
    return () => {
      if (--this.#users === 0) this.#stop?.();
    };
  }

  #start(): void {
    const { source } = this.#state;
    const disposers = [
      effect(() => this.#follow(source.value)),
      this.#scope.subscribe(() => this.#restart()),
    ];
    this.#stop = () => {
      for (const dispose of disposers) dispose();
      this.#cancel();
    };
  }

  #follow(source: TraceSource): () => void {
    const startOver = (): void => {
      this.result.value = null;
      this.#restart();
    };
    untracked(startOver);
    return source.watch(({ reset }) => {
      if (reset) return startOver();
      this.#stale = true;
      if (this.#rest === undefined) this.#requestSlice();
    });
  }

  #cancel(): void {
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#rest);
    this.#frame = 0;
    this.#scan = this.#rest = undefined;
  }

  #restart(): void {
    this.#cancel();
    this.#requestSlice();
  }

  #requestSlice(): void {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#slice();
    });
  }

  #slice(): void {
    const start = performance.now();
    if (!this.#scan) {
      this.#scan = scanProblems(this.#state.source.peek(), this.#scope.peek());
      this.#stale = false;
      this.#worked = 0;
    }
    let step = this.#scan.next();
    for (let steps = 1; !step.done; steps++) {
      if (steps % STEPS_PER_CLOCK_READING === 0 && performance.now() - start >= SLICE_MS) break;
      step = this.#scan.next();
    }
    this.#worked += performance.now() - start;
    if (!step.done) return this.#requestSlice();
    this.#scan = undefined;
    this.result.value = step.value;
    this.#rest = setTimeout(
      () => {
        this.#rest = undefined;
        if (this.#stale) this.#requestSlice();
      },
      Math.max(MIN_REST_MS, this.#worked * REST_FACTOR),
    );
  }
}

const scanners = new WeakMap<PanelState, ProblemScanner>();

/** The badge and the view of one panel share a scanner. */
export function scannerOf(state: PanelState): ProblemScanner {
  if (!scanners.has(state)) scanners.set(state, new ProblemScanner(state));
  return scanners.get(state)!;
}
