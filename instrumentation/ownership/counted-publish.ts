/**
 * A library's publish while it is under way. It runs with no record. If it throws, or something
 * inside it is recorded, it gets one from then on, with a delivery for the listener that is running.
 */
import { addDelivery, failDelivery, finishDelivery } from '../recorder/delivery.ts';
import { addLibraryTime } from '../recorder/library-time.ts';
import { keepAfterAll } from '../recorder/keep-publish.ts';
import { currentObserver } from '../recorder/observer.ts';
import { endPublish } from '../recorder/publish.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Delivery, Interaction, Origin, Publish, Subscription } from '../recorder/records.ts';
import { rethrow } from '../recorder/rethrow.ts';
import type { Enclosure, LibraryEvent } from './library-event.ts';

let isRecordingLate = false;

/** A trap, `pubscope/otel` and a capture under way each have to hear of every publish. */
export const mayCount = (): boolean =>
  recorder.settings.countsLibraries &&
  !recorder.stream.hasTraps &&
  !recorder.isCapturing &&
  !currentObserver();

export abstract class CountedPublish {
  static #innermost: CountedPublish | undefined;
  readonly #event: LibraryEvent;
  readonly #outer = CountedPublish.#innermost;
  /** The delivery that it is made in. */
  #cause = recorder.running;
  /** What it inherited from the work that it is made in. */
  readonly #origin = recorder.enterOrigin && recorder.inherited?.();
  /** Set while its time is owed to its cause or to an interaction, which only an outermost one's is. */
  #startedAt: number | undefined;
  #interaction: Interaction | undefined;
  #publish: Publish | undefined;
  #call: { readonly delivery: Delivery; readonly end: () => void } | undefined;

  constructor(event: LibraryEvent) {
    this.#event = event;
  }

  /** The counted publish whose listener is running now, unless a recorded delivery lies inside that. */
  static get current(): CountedPublish | undefined {
    const innermost = CountedPublish.#innermost;
    return innermost && innermost.#running === recorder.running ? innermost : undefined;
  }

  static get enclosure(): Enclosure {
    if (CountedPublish.current) return 'counted';
    return recorder.running?.subscription.isLibrarys ? 'library' : undefined;
  }

  /** Gives the counted publishes under way their records, so that what is about to be recorded has its causes. */
  static recordAll({ leadToApp }: { leadToApp: boolean }): void {
    if (isRecordingLate) return;
    const outermostFirst: CountedPublish[] = [];
    for (let each = CountedPublish.current; each; each = each.#enclosing) outermostFirst.unshift(each);
    for (const each of outermostFirst) {
      if (leadToApp) each.#event.leadsToApp = true;
      each.#record(() => each.findRunning());
    }
  }

  protected abstract readonly isHeard: boolean;
  protected abstract callBus(): unknown;
  /** Begins the publish, as one of a library's. */
  protected abstract begin(): Publish | undefined;
  protected abstract findRunning(): Subscription | undefined;
  protected abstract findThrower(error: unknown): Subscription | undefined;

  /** Calls the bus, and returns or throws what it does. */
  perform(): unknown {
    if (!CountedPublish.current) this.#startTiming();
    const leave = recorder.enterOrigin?.(this.within(this.#origin));
    CountedPublish.#innermost = this;
    try {
      return this.callBus();
    } catch (error) {
      return rethrow(error, this.#fail(error));
    } finally {
      CountedPublish.#innermost = this.#outer;
      this.#end();
      leave?.();
    }
  }

  /** What work that one of its listeners starts inherits, where it would have inherited `outer`. */
  within(outer: Origin | undefined): Origin {
    return outer ? { ...outer, countedEvent: this.#event } : this.#event.origin;
  }

  get #running(): Delivery | undefined {
    return this.#call?.delivery ?? this.#cause;
  }

  /** Undefined once it has a record, since those around it got theirs then. */
  get #enclosing(): CountedPublish | undefined {
    const outer = this.#outer;
    return !this.#publish && outer && outer.#running === this.#cause ? outer : undefined;
  }

  #startTiming(): void {
    if (!this.#cause)
      this.#interaction = recorder.interactions.current ?? recorder.inherited?.()?.interaction;
    if (this.#cause || this.#interaction) this.#startedAt = recorder.clock.now();
  }

  #stopTiming(): void {
    if (this.#startedAt === undefined) return;
    const spent = recorder.clock.since(this.#startedAt);
    this.#startedAt = undefined;
    if (this.#interaction) addLibraryTime(this.#interaction, spent);
    else this.#cause!.excluded += spent;
  }

  /** Where no listener can be told, it stays counted: a wrong cause would be worse than none. */
  #record(findSubscription: () => Subscription | undefined, evenIfUnknown = false): void {
    isRecordingLate = true;
    try {
      if (!this.#publish) {
        this.#stopTiming();
        this.#cause = recorder.running;
      }
      const subscription = recorder.clock.stoppedFor(findSubscription);
      if (subscription && subscription === this.#call?.delivery.subscription) return;
      this.#endCall();
      if (subscription || evenIfUnknown) this.#publish ??= this.#beginLate();
      const delivery = subscription && this.#publish && addDelivery(this.#publish, subscription, 'queued');
      if (delivery) this.#call = { delivery, end: takeOver(delivery) };
    } catch {
      // What is recorded inside it gets the next cause outward.
    } finally {
      isRecordingLate = false;
    }
  }

  /** By now its listeners' origin is in force, which is not its own. */
  #beginLate(): Publish | undefined {
    const leave = recorder.enterOrigin?.(this.#origin);
    try {
      return this.begin();
    } finally {
      leave?.();
    }
  }

  #fail(error: unknown): Delivery | undefined {
    try {
      if (this.#outer && this.#enclosing) {
        CountedPublish.#innermost = this.#outer;
        CountedPublish.recordAll({ leadToApp: true });
      }
      this.#event.leadsToApp = true;
      this.#record(() => this.findThrower(error) ?? this.#call?.delivery.subscription, true);
      if (this.#publish) keepAfterAll(this.#publish);
      const call = this.#call;
      this.#call = undefined;
      call?.end();
      failDelivery(call?.delivery, 'threw', error);
      return call?.delivery;
    } catch {
      return undefined;
    }
  }

  #endCall(): void {
    const call = this.#call;
    if (!call) return;
    this.#call = undefined;
    call.end();
    finishDelivery(call.delivery, 'ok');
  }

  #end(): void {
    try {
      this.#stopTiming();
      this.#endCall();
      // Its other listeners ran unseen.
      if (this.#publish) endPublish(this.#publish, true);
      else this.#event.count({ isHeard: this.isHeard });
    } catch {
      // Near a stack overflow. The app's call goes on.
    }
  }
}

/** Makes a listener that is already running the cause of what follows. Returns what to call as it ends. */
function takeOver(delivery: Delivery): () => void {
  const { clock, running: outer } = recorder;
  const outerDepth = clock.enter();
  const start = clock.now();
  delivery.state = 'running';
  recorder.draft.addDelivery(delivery);
  const leave = recorder.enterDelivery?.(delivery);
  recorder.running = delivery;
  return () => {
    recorder.running = outer;
    leave?.();
    delivery.duration = clock.since(start);
    clock.leave(outerDepth);
    delivery.selfTime = Math.max(0, delivery.duration - delivery.excluded);
    delivery.publish.deliveryTime += delivery.duration;
  };
}
