import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish } from '../../recorder/publish.ts';
import type { Publish } from '../../recorder/records.ts';
import { type AppCall, runSubscriber } from '../app-call.ts';
import type { Method } from '../members.ts';
import { DueLists } from './due-lists.ts';
import type { ListedEntry } from './listed-entry.ts';
import type { ListenerLists } from './listener-lists.ts';
import { listenerBehind, unwrapRecord, wrapRecord } from './wrappers.ts';

let lastSerial = 0;

/** A number and not the dispatch itself, so that an entry keeps no publish alive. */
function nextSerial(): number {
  lastSerial++;
  return lastSerial;
}

/** The tracer's state for one emitter of a listed library. */
export interface ListedEmitter {
  readonly lists: ListenerLists;
  /** The publish whose wrappers are in the lists now. */
  armed: Dispatch | undefined;
  /** The call under way that subscribes to several events. */
  subscribingToMany: AppCall | undefined;
}

interface PublishCall {
  /** The event as the app named it. */
  readonly name: unknown;
  /** The traced method that was called. */
  readonly method: Method;
  /** The library handles a promise that a listener returns. */
  readonly awaited: boolean;
  /** The publish on the same emitter that it is nested in. */
  readonly outer: Dispatch | undefined;
}

/** One recorded publish on a listed library: `arm`, then `deliver` for each listener that is called, then `end`. */
export class Dispatch {
  readonly #emitter: ListedEmitter;
  readonly #publish: Publish;
  readonly #serial = nextSerial();
  readonly #call: PublishCall;
  readonly #due: DueLists;
  #running: 'library' | 'listener' = 'library';
  #failedToArm = false;
  #calledAdopted = false;
  /** Those it called before a nested publish, which writes over their `servedIn`. */
  #servedEarlier: Set<ListedEntry> | undefined;

  constructor(emitter: ListedEmitter, publish: Publish, call: PublishCall) {
    this.#emitter = emitter;
    this.#publish = publish;
    this.#call = call;
    this.#due = new DueLists(emitter, emitter.lists, call);
  }

  get isLibraryRunning(): boolean {
    return this.#running === 'library';
  }

  get hasCalledNobody(): boolean {
    return this.#publish.deliveryCount === 0;
  }

  /** Whether this very publish has reached a second traced method, as when an instance and its prototype are traced. */
  isRepeatedBy(method: Method, name: unknown): boolean {
    // A socket calls the listeners of `onAny` before its base class's `emit`.
    const isBetweenStages = this.isLibraryRunning && this.#emitter.lists.library.staged === true;
    return (
      (this.hasCalledNobody || isBetweenStages) && this.#call.method !== method && this.#call.name === name
    );
  }

  /** Whether the library itself makes another publish as a part of this one, as in propagation. */
  includes(emitter: ListedEmitter, name: unknown): boolean {
    return this.#running === 'library' && (emitter === this.#emitter || name === this.#call.name);
  }

  get hasDeepSite(): boolean {
    return this.#emitter.lists.library.publishesItself === true;
  }

  get publish(): Publish {
    return this.#publish;
  }

  /** Puts the wrappers in. */
  arm(): void {
    this.#emitter.armed = this;
    try {
      if (this.#running === 'library') this.#due.find();
      else this.#addLateWildcards();
      this.#due.wrapRecords();
    } catch {
      this.#failedToArm = true;
    }
  }

  /** Takes them out. */
  disarm(): void {
    this.#emitter.armed = undefined;
    this.#due.putBack();
    this.#due.unwrapRecords();
  }

  /** Makes way for a nested publish, until `arm`. */
  suspend(): void {
    this.disarm();
    this.#due.forEachEntry((entry) => {
      if (entry.servedIn !== this.#serial) return;
      this.#servedEarlier ??= new Set();
      this.#servedEarlier.add(entry);
    });
  }

  /** The library has called an entry's wrapper. */
  deliver(entry: ListedEntry, receiver: unknown, args: unknown[]): unknown {
    // Reached by a way round the traced methods.
    if (this.#running === 'listener') {
      const { directCalls } = this.#emitter.lists;
      return directCalls
        ? directCalls.deliver(entry, entry.wrapper!, receiver, args)
        : entry.listener!.apply(receiver, args);
    }
    this.#due.markTaken(entry.key);
    // `listeners[i](data)` makes the list itself `this`, and that must not show the wrappers.
    const isListOfWrappers = Array.isArray(receiver) && listenerBehind(receiver[0]) !== undefined;
    const self = isListOfWrappers ? this.#due.listBehind(entry.key, receiver) : receiver;
    this.#due.putBack();
    entry.servedIn = this.#serial;
    this.#running = 'listener';
    if (entry.adopted) {
      this.#calledAdopted = true;
      unwrapRecord(entry);
    }
    try {
      const delivery = addDelivery(this.#publish, entry.subscription, 'queued');
      return runSubscriber(delivery, entry.listener!, self, args, this.#call);
    } finally {
      this.#running = 'library';
      if (entry.adopted) wrapRecord(this.#emitter, entry);
      if (this.#emitter.lists.library.staged) this.arm();
    }
  }

  /** `blind` says that the library may have called listeners that are in none of the due lists. */
  end({ threw, blind }: { threw: boolean; blind: boolean }): void {
    this.disarm();
    if (threw) this.#skipUnserved();
    try {
      // An adopted listener may have removed itself unheard.
      if (this.#calledAdopted) this.#due.sync();
    } catch {
      // The next publish tries again.
    }
    endPublish(this.#publish, blind || this.#failedToArm || this.#due.hasUnknownItem);
  }

  #skipUnserved(): void {
    this.#due.forEachEntry((entry) => {
      const wasServed = entry.servedIn === this.#serial || this.#servedEarlier?.has(entry);
      if (entry.subscription && !wasServed) addDelivery(this.#publish, entry.subscription, 'skipped');
    });
  }

  #addLateWildcards(): void {
    if (this.#emitter.lists.library.wildcard === undefined) return;
    this.#due.addLateWildcards();
    const { outer } = this.#call;
    if (outer) outer.#addLateWildcards();
  }
}
