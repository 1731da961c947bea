import type { EventRecord, StoreChange, TraceSource } from '../../../trace/store/records.ts';
import { eventName } from '../../../trace/text/labels.ts';
import { NameCutter } from './name-cutter.ts';

const MAX_CACHED = 2000;

/** Fits the names of a source's events into a number of pixels. */
export class EventNames {
  readonly dispose: () => void;
  readonly #source: TraceSource;
  readonly #context = document.createElement('canvas').getContext('2d');
  readonly #cuts = new Map<string, string>();
  #cutter = new NameCutter();

  constructor(source: TraceSource) {
    this.#source = source;
    this.#startOver();
    this.dispose = source.watch((change) => this.#take(change));
  }

  /** Measures in the font of `element` from now on. */
  useFontOf(element: Element): void {
    const { fontSize, fontFamily } = getComputedStyle(element);
    if (this.#context) this.#context.font = `${fontSize} ${fontFamily}`;
    this.#cuts.clear();
  }

  widthOf(text: string): number {
    return this.#context?.measureText(text).width ?? 0;
  }

  fit(event: EventRecord, room: number): string {
    const name = eventName(event);
    // An event class is renamed once its site resolves.
    this.#note(event);
    const key = `${room} ${name}`;
    let cut = this.#cuts.get(key);
    if (cut === undefined) {
      if (this.#cuts.size >= MAX_CACHED) this.#cuts.clear();
      cut = this.#cutter.cut(name, (text) => this.widthOf(text) <= room);
      this.#cuts.set(key, cut);
    }
    return cut;
  }

  #take({ reset, added, addedRuns }: StoreChange): void {
    if (reset) return this.#startOver();
    for (const { event } of added) this.#note(event);
    for (const { event } of addedRuns) this.#note(event);
  }

  #startOver(): void {
    this.#cutter = new NameCutter();
    this.#cuts.clear();
    for (const { event } of this.#source.publishes) this.#note(event);
    for (const { event } of this.#source.thinnedRuns) this.#note(event);
  }

  #note(event: EventRecord): void {
    if (this.#cutter.add(eventName(event))) this.#cuts.clear();
  }
}
