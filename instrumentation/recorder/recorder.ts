import { AppClock } from './app-clock.ts';
import { Interactions } from './interactions.ts';
import type {
  Bus,
  Delivery,
  Origin,
  Ownership,
  Publish,
  Site,
  Subscription,
  Unsubscribing,
} from './records.ts';
import { Settings } from './settings.ts';
import { StackTable } from './stacks/stack-table.ts';
import { answerOwner } from './stream/answer-owner.ts';
import { Draft } from './stream/draft.ts';
import { addEndpoint } from './stream/hub.ts';
import { Stream } from './stream/stream.ts';
import { HeatTable } from './thinning/heat.ts';

/** Owns the state of one copy of the library. `bus.ts`, `subscription.ts`, `publish.ts` and `delivery.ts` act on it. */
class Recorder {
  readonly settings = new Settings();
  readonly clock = new AppClock();
  readonly stacks = new StackTable(this.settings);
  readonly liveSubscriptions = new Set<Subscription>();
  readonly draft = new Draft(this.settings, this.clock);
  readonly stream = new Stream(this.settings, this.clock, this.draft, this.liveSubscriptions);
  readonly interactions = new Interactions(this.settings, () => this.nextId());
  readonly heats = new HeatTable();
  readonly subscriptionHeats = new HeatTable();
  /** Undecided publishes that have ended, and wait for a subscriber. */
  readonly waiting = new Set<Publish>();
  /** The undecided publish that has ended for now, and may go on. */
  paused: Publish | undefined;
  /** The delivery whose subscriber is running, which is the cause of any publish made now. */
  running: Delivery | undefined;
  /** Set by `followAsync`: what the code that runs now has inherited. It is asked only while no delivery is running. */
  inherited: (() => Origin | undefined) | undefined;
  /** Set by the hooks of a build that marks the app's calls: the site of the one under way. */
  claimMarkedSite: ((site: NonNullable<Site>) => Site) | undefined;
  /** Set by `followAsync` in Node, which has to be told as a subscriber starts. Returns what to call as it ends. */
  enterDelivery: ((delivery: Delivery) => () => void) | undefined;
  /** The same for a publish that has no record, and so no delivery. */
  enterOrigin: ((origin: Origin | undefined) => () => void) | undefined;
  /** Set by a set-up that can tell the app's code from a library's. */
  ownership: Ownership | undefined;
  /** The call that unsubscribes, while one is under way. */
  unsubscribing: Unsubscribing | undefined;
  /** A value is being copied, so any of the app's code that runs now was called by the tracer. */
  isCapturing = false;
  /** The extension put this copy in the page, so the app's `Observer` is not told what it records. */
  isGuest = false;
  /** Made with the first bus, so that importing the library needs no such class. */
  collectedBuses: FinalizationRegistry<Bus> | undefined;
  #lastId = 0;
  #hasJoinedHub = false;

  /** For a bus, a subscription, an interaction or an occasion. */
  nextId(): number {
    this.#lastId++;
    return this.#lastId;
  }

  /** Until the first traced bus is made, the library leaves the page alone. */
  joinHub(): void {
    if (this.#hasJoinedHub) return;
    this.#hasJoinedHub = true;
    try {
      addEndpoint((command, reply) => this.stream.obey(command, reply));
      this.interactions.watch();
    } catch {
      // A sealed global object or a partial DOM leaves this copy unreachable, and the app undisturbed.
    }
  }
}

export const recorder: Recorder = new Recorder();

// On import, so that it comes before the app's own handlers, however late the worker makes its first bus.
if ('DedicatedWorkerGlobalScope' in globalThis) {
  addEventListener('message', (event) => answerOwner(event, () => recorder.joinHub()), true);
}
