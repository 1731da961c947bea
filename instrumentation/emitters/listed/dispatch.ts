import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish } from '../../recorder/publish.ts';
import type { Publish } from '../../recorder/records.ts';
import { runSubscriber } from '../app-call.ts';
import type { Method } from '../members.ts';
import { DueLists } from './due-lists.ts';
import type { ListedEntry } from './listed-entry.ts';
import type { ActiveDispatch, ListedEmitter } from './listed-emitter.ts';
import { listenerBehind, unwrapRecord, wrapRecord } from './wrappers.ts';

interface DispatchCall {
  /** The event as the app named it. */
  readonly name: unknown;
  /** The traced method that was called. */
  readonly method: Method;
  /** The library handles a promise that a listener returns. */
  readonly awaited: boolean;
  /** The publish on the same emitter that this one is nested in. */
  readonly outer: ActiveDispatch | undefined;
}

/** One recorded publish. Its steps are `insertWrappers`, `deliver` for each listener that is called, and `end`. */
export class Dispatch implements ActiveDispatch {
  readonly publish: Publish;
  readonly #emitter: ListedEmitter;
  /** An entry refers to this and not to the dispatch, so that it keeps no publish alive. */
  readonly #id = {};
  readonly #call: DispatchCall;
  readonly #due: DueLists;
  #running: 'library' | 'listener' = 'library';
  #failedToWrap = false;
  #calledAdopted = false;
  /** The entries that were called before a nested publish, which overwrites their `calledIn`. */
  #calledEarlier: Set<ListedEntry> | undefined;

  constructor(emitter: ListedEmitter, publish: Publish, call: DispatchCall) {
    this.#emitter = emitter;
    this.publish = publish;
    this.#call = call;
    this.#due = new DueLists(emitter, call);
  }

  get isLibraryRunning(): boolean {
    return this.#running === 'library';
  }

  get hasCalledNobody(): boolean {
    return this.publish.deliveryCount === 0;
  }

  /** Whether this very publish has reached a second traced method, as when an instance and its prototype are traced. */
  isRepeatedBy(method: Method, name: unknown): boolean {
    // A subclass may call its wildcard listeners first, and then its base class's publish method.
    const isBetweenLists = this.isLibraryRunning && this.#emitter.library.readsListsInTurn === true;
    return (
      (this.hasCalledNobody || isBetweenLists) && this.#call.method !== method && this.#call.name === name
    );
  }

  /** Whether the library itself makes another publish as a part of this one, as in propagation. */
  includes(emitter: ListedEmitter, name: unknown): boolean {
    return this.#running === 'library' && (emitter === this.#emitter || name === this.#call.name);
  }

  get hasDeepSite(): boolean {
    return this.#emitter.library.publishesItself === true;
  }

  /** Puts the recording wrappers into the library's lists. */
  insertWrappers(): void {
    this.#emitter.dispatch = this;
    try {
      if (this.#running === 'library') this.#due.find();
      else this.addNewRecords();
      this.#due.wrapRecords();
    } catch {
      this.#failedToWrap = true;
    }
  }

  removeWrappers(): void {
    this.#emitter.dispatch = undefined;
    this.#due.putBack();
    this.#due.unwrapRecords();
  }

  /** Makes way for a nested publish, until `insertWrappers`. */
  suspend(): void {
    this.removeWrappers();
    this.#due.forEachEntry((entry) => {
      if (entry.calledIn !== this.#id) return;
      this.#calledEarlier ??= new Set();
      this.#calledEarlier.add(entry);
    });
  }

  /** The library has called an entry's wrapper. */
  deliver(entry: ListedEntry, receiver: unknown, args: unknown[]): unknown {
    // A listener has called the wrapper by an untraced route, so the call is no part of this publish.
    if (this.#running === 'listener') return entry.listener!.apply(receiver, args);
    this.#due.markTaken(entry.key);
    // `listeners[i](data)` makes the list itself `this`, and that must not show the wrappers.
    const isListOfWrappers = Array.isArray(receiver) && listenerBehind(receiver[0]) !== undefined;
    const self = isListOfWrappers ? this.#due.listBehind(entry.key, receiver) : receiver;
    this.#due.putBack();
    entry.calledIn = this.#id;
    this.#running = 'listener';
    if (entry.adopted) {
      this.#calledAdopted = true;
      unwrapRecord(entry);
    }
    try {
      const delivery = addDelivery(this.publish, entry.subscription, 'queued');
      return runSubscriber(delivery, entry.listener!, self, args, this.#call);
    } finally {
      this.#running = 'library';
      if (entry.adopted) wrapRecord(this.#emitter, entry);
      if (this.#emitter.library.readsListsInTurn) this.insertWrappers();
    }
  }

  /** `blind` says that the library may have called listeners that are in none of the due lists. */
  end({ threw, blind }: { threw: boolean; blind: boolean }): void {
    this.removeWrappers();
    if (threw) this.#skipUncalled();
    try {
      // An adopted listener may have removed itself unheard.
      if (this.#calledAdopted) this.#due.sync();
    } catch {
      // The next publish tries again.
    }
    endPublish(this.publish, blind || this.#failedToWrap || this.#due.hasUnknownItem);
  }

  #skipUncalled(): void {
    this.#due.forEachEntry((entry) => {
      const wasCalled = entry.calledIn === this.#id || this.#calledEarlier?.has(entry);
      if (entry.subscription && !wasCalled) addDelivery(this.publish, entry.subscription, 'skipped');
    });
  }

  addNewRecords(): void {
    this.#due.addNewRecords();
    this.#call.outer?.addNewRecords();
  }
}
