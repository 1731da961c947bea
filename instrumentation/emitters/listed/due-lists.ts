import type { ListedEntry } from './listed-entry.ts';
import { keysReachedBy } from './listed-library.ts';
import type { ListedEmitter } from './listed-emitter.ts';
import { listenerBehind, unwrapRecord, wrapperOf, wrapRecord } from './wrappers.ts';

interface DueList {
  readonly key: unknown;
  entries: readonly ListedEntry[];
  /** Whether the library has begun to call it. */
  taken: boolean;
  /** The library's own list, if it is one of bare functions. */
  own: unknown;
  /** The list that the library is given in the place of `own`. */
  wrappers: unknown;
  /** Whether `wrappers` is in that place now. */
  exchanged: boolean;
}

const holdsRecords = (entries: readonly ListedEntry[]): boolean => entries[0]?.field !== undefined;

/**
 * The lists that one publish should reach. A list of bare functions is exchanged whole, and put back once the
 * library has taken it, before any listener runs. A record is read only when its turn comes, so its wrapper stays
 * for the whole publish, except while another of the emitter's methods runs.
 */
export class DueLists {
  /** Whether a list holds an item of an unknown shape, whose call cannot be seen. */
  hasUnknownItem = false;
  readonly #emitter: ListedEmitter;
  readonly #publish: { readonly name: unknown; readonly awaited: boolean };
  readonly #due: DueList[] = [];

  constructor(emitter: ListedEmitter, publish: { name: unknown; awaited: boolean }) {
    this.#emitter = emitter;
    this.#publish = publish;
  }

  forEachEntry(visit: (entry: ListedEntry) => void): void {
    for (const { entries } of this.#due) for (const entry of entries) visit(entry);
  }

  /** Finds the lists that the library has yet to read, and exchanges those of bare functions. */
  find(): void {
    const { library, self } = this.#emitter;
    for (const key of keysReachedBy(library, self, this.#publish.name)) {
      let list = this.#listAt(key);
      if (list && this.#isDoneReading(list)) continue;
      // A library calls a record that it has already picked up, even if that has left the list since.
      if (list && holdsRecords(list.entries)) continue;
      const entries = this.#emitter.sync(key);
      if (entries.length === 0) continue;
      if (list) {
        list.entries = entries;
      } else {
        list = { key, entries, taken: false, own: undefined, wrappers: undefined, exchanged: false };
        this.#due.push(list);
      }
      if (entries.some((entry) => !entry.listener)) this.hasUnknownItem = true;
      else if (!holdsRecords(entries)) this.#exchange(list);
    }
  }

  /** A listener may add a record to a list that the library has yet to read, and the library may then call it. */
  addNewRecords(): void {
    for (const list of this.#due) {
      if (!holdsRecords(list.entries) || this.#isDoneReading(list)) continue;
      list.entries = [...new Set([...list.entries, ...this.#emitter.sync(list.key)])];
    }
  }

  markTaken(key: unknown): void {
    for (const list of this.#due) if (list.key === key) list.taken = true;
  }

  /** What a listener would have had as `this`, where the library gave it the list of wrappers. */
  listBehind(key: unknown, wrappers: unknown[]): unknown {
    const list = this.#listAt(key);
    // Any other array is a copy that the library has made.
    return wrappers === list?.wrappers ? list.own : wrappers.map(listenerBehind);
  }

  wrapRecords(): void {
    for (const { entries } of this.#due) for (const entry of entries) wrapRecord(this.#emitter, entry);
  }

  unwrapRecords(): void {
    for (const { entries } of this.#due) for (const entry of entries) unwrapRecord(entry);
  }

  /** Gives the library its own lists of bare functions again. */
  putBack(): void {
    const { library, self } = this.#emitter;
    for (const list of this.#due) {
      if (list.exchanged) library.set!(self, list.key, list.own);
      list.exchanged = false;
    }
  }

  sync(): void {
    for (const { key } of this.#due) this.#emitter.sync(key);
  }

  #isDoneReading({ key, taken }: DueList): boolean {
    return taken && !this.#emitter.library.rereads?.(key, this.#publish);
  }

  #listAt(key: unknown): DueList | undefined {
    return this.#due.find((list) => list.key === key);
  }

  #exchange(list: DueList): void {
    const { library, self } = this.#emitter;
    const own = library.get(self, list.key);
    const wrappers = list.entries.map((entry) => wrapperOf(this.#emitter, entry));
    library.set!(self, list.key, Array.isArray(own) ? wrappers : wrappers[0]);
    list.own = own;
    list.wrappers = wrappers;
    list.exchanged = true;
  }
}
