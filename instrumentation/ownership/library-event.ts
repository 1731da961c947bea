/** An event as libraries publish it on all buses of one name: what its samples have shown, and its count. */
import { soundsLikePublishing } from '../../trace/vocabulary.ts';
import { now } from '../recorder/clock.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Bus, Frame, Origin, PublishOwner, ThinnedRun } from '../recorder/records.ts';
import { type Callee, rawFrames } from '../recorder/stacks/raw-frames.ts';
import { newRun, RUN_LENGTH } from '../recorder/thinning/count.ts';
import { isLibraryFrame } from './library-frames.ts';

/** `count`, or how to record it. Undefined records it as any publish under `thin`. */
export type Treatment = 'count' | PublishOwner | undefined;

/** What encloses a publish: a counted publish, a recorded call of a library's listener, or neither. */
export type Enclosure = 'counted' | 'library' | undefined;

const SAMPLES = 3;
/** After the samples, a short stack is taken once in so many microseconds, in case the app now makes the publishes. */
const CHECK_INTERVAL = 500_000;
const CHECKED_FRAMES = 5;
/** The clock is read for the first publishes of a run, and then for one in so many. */
const CLOCK_EVERY = 16;
const MAX_EVENTS = 10_000;

const OF_LIBRARY = { library: true };

const nameOf = ({ place }: Frame): string =>
  typeof place === 'string' ? place.split('@', 1)[0]! : place.name;

/** A loop stops being owed to what began it after so many publishes, whether they are recorded or not. */
function useUpChain(): void {
  const chain = recorder.running ? undefined : recorder.inherited?.()?.chain;
  if (chain) chain.shared.publishes++;
}

export class LibraryEvent {
  /** As the trace calls it. */
  readonly name: string;
  /** A counted publish of it has led to the app's traffic, so its later ones are followed listener by listener. */
  leadsToApp = false;
  /** Work that one of its listeners started has done so, and only a publish that was kept can be the cause of that. */
  leadsToAppLater = false;
  readonly origin: Origin = { countedEvent: this };
  /** The first bus of its name, which stands for all. */
  readonly #bus: Bus;
  #samplesLeft = SAMPLES;
  #checkedAt = 0;
  /** The app calls the bus by a way that the rewrite did not mark, or calls a function that publishes at once. */
  #appPublishes: 'directly' | 'indirectly' | undefined;
  #run: ThinnedRun | undefined;
  #isCaptured = true;
  #capturedInRevision = -1;

  constructor(bus: Bus, name: string) {
    this.#bus = bus;
    this.name = name;
  }

  /** For a publish that the app has neither marked nor subscribed to. `method` is the traced method that was called. */
  treatment(method: Callee, enclosure: Enclosure): Treatment {
    const { settings } = recorder;
    if (this.#capturedInRevision !== settings.revision) {
      this.#capturedInRevision = settings.revision;
      this.#isCaptured = settings.isCaptured(this.name);
    }
    if (!this.#isCaptured) return undefined;
    const isSample = this.#samplesLeft > 0;
    if (isSample || (!enclosure && !this.#appPublishes && this.#takeCheck()))
      this.#checkCaller(method, enclosure);
    if (isSample) this.#samplesLeft--;
    if (this.#appPublishes === 'directly') return 'app';
    if (this.leadsToAppLater || (this.#appPublishes && !enclosure)) return undefined;
    if (isSample) return 'sample';
    if (this.leadsToApp && enclosure !== 'counted') return 'library';
    if (!enclosure) useUpChain();
    return 'count';
  }

  count({ isHeard }: { isHeard: boolean }): void {
    const { draft } = recorder;
    let run = this.#run;
    if (run && draft.has(run) && (run.count < CLOCK_EVERY || run.count % CLOCK_EVERY === 0)) {
      const time = now();
      if (time - run.start < RUN_LENGTH) run.end = time;
      else run = undefined;
    }
    const isNew = !run || !draft.has(run);
    if (!run || isNew) run = this.#beginRun();
    run.count++;
    // Its listeners' calls are not counted, which is what `blind` tells a reader.
    if (isHeard) run.blind = true;
    else run.unheard++;
    draft.total++;
    draft.thinned++;
    if (isNew) recorder.stream.draftChanged();
  }

  #beginRun(): ThinnedRun {
    const run = newRun(this.#bus, this.name, now());
    run.severalBuses = true;
    run.extras = OF_LIBRARY;
    this.#run = run;
    return run;
  }

  /** The clock is read only for the first publishes of a run. */
  #takeCheck(): boolean {
    const run = this.#run;
    const mayBeDue = !run || run.count < CLOCK_EVERY || !recorder.draft.has(run);
    if (!mayBeDue || now() - this.#checkedAt <= CHECK_INTERVAL) return false;
    this.#checkedAt = now();
    return true;
  }

  /** The same judgement as a reader's `publishOwner`, by URLs in place of source maps. */
  #checkCaller(method: Callee, enclosure: Enclosure): void {
    const { clock, stacks } = recorder;
    const frames = clock.stoppedFor(() =>
      rawFrames(method, CHECKED_FRAMES).map((site) => stacks.frameOf(site)),
    );
    const depth = frames.findIndex((frame) => !isLibraryFrame(frame));
    if (depth === 0) this.#appPublishes = 'directly';
    else if (depth > 0 && !enclosure && (depth === 1 || soundsLikePublishing(nameOf(frames[depth - 1]!))))
      this.#appPublishes ??= 'indirectly';
  }
}

/** The events of all buses of one name, by the key that a bus routes each by. */
export class LibraryEvents {
  static readonly #byBusName = new Map<string, LibraryEvents>();
  readonly #bus: Bus;
  readonly #byKey = new Map<string | symbol, LibraryEvent>();

  static of(bus: Bus): LibraryEvents {
    const all = LibraryEvents.#byBusName;
    let events = all.get(bus.name);
    if (!events) {
      if (all.size >= MAX_EVENTS) all.clear();
      events = new LibraryEvents(bus);
      all.set(bus.name, events);
    }
    return events;
  }

  private constructor(bus: Bus) {
    this.#bus = bus;
  }

  get(key: string | symbol, nameOfKey: (key: unknown) => string): LibraryEvent {
    let event = this.#byKey.get(key);
    if (!event) {
      if (this.#byKey.size >= MAX_EVENTS) this.#byKey.clear();
      event = new LibraryEvent(this.#bus, nameOfKey(key));
      this.#byKey.set(key, event);
    }
    return event;
  }
}
