import { computed, effect, signal, untracked } from '@preact/signals';
import { appScope } from '../../trace/analysis/app-traffic/app-scope.ts';
import { type ScanResult, scanProblems } from '../../trace/analysis/problems/find-problems.ts';
import type { TraceSource } from '../../trace/store/records.ts';
import { LiveAnalysis } from '../state/live-analysis.ts';
import type { PanelState } from '../state/panel-state.ts';
import { afterMs } from '../state/waits.ts';
import { problemScope } from './problem-scope.ts';
import { WorkingSign } from './working-sign.ts';

/** Keeps a panel's problems up to date. Its slices wait for no frame, since a flood makes frames rare. */
class ProblemScanner {
  /** Null until the trace on show has been scanned once. */
  readonly result = signal<ScanResult | null>(null);
  readonly working = new WorkingSign();
  readonly #state: PanelState;
  /** The badge counts the whole trace, so a pan or a keystroke in another view starts no scan. */
  readonly #scope = computed(() => {
    const { tab, question, range } = this.#state;
    return tab.value === 'problems' ? problemScope(question.value, range.value) : undefined;
  });
  readonly #appScope = computed(() => appScope(this.#state.library.filter.value));
  readonly #scans: LiveAnalysis<ScanResult> = new LiveAnalysis({
    pace: { sliceMs: 8, betweenSlices: afterMs(0) },
    restRatio: 1,
    analyse: () => {
      this.working.scanBegan();
      return scanProblems(this.#state.source.peek(), this.#scope.peek(), this.#appScope.peek());
    },
    onResult: (result) => {
      this.working.scanEnded(this.#scans.isStale);
      this.result.value = result;
    },
  });
  #users = 0;
  #stop: (() => void) | undefined;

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
    const disposers = [
      effect(() => this.#follow(this.#state.traffic.value)),
      this.#scope.subscribe(() => this.#scans.restart()),
      this.#appScope.subscribe(() => this.#scans.restart()),
    ];
    this.#stop = () => {
      for (const dispose of disposers) dispose();
      this.#scans.stop();
      this.working.reset();
    };
  }

  #follow(source: TraceSource): () => void {
    const startOver = (): void => {
      this.result.value = null;
      this.working.reset();
      this.#scans.restart();
    };
    untracked(startOver);
    return source.watch(({ reset }) => {
      if (reset) startOver();
      else this.#scans.markStale();
    });
  }
}

const scanners = new WeakMap<PanelState, ProblemScanner>();

/** The badge and the view of one panel share a scanner. */
export function scannerOf(state: PanelState): ProblemScanner {
  if (!scanners.has(state)) scanners.set(state, new ProblemScanner(state));
  return scanners.get(state)!;
}
