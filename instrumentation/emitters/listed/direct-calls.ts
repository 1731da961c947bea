/** Records the calls of code that takes listeners from an emitter's records itself, as PixiJS does. */
import { addDelivery } from '../../recorder/delivery.ts';
import { pausePublish } from '../../recorder/publish.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Bus, Publish } from '../../recorder/records.ts';
import { rawFrames } from '../../recorder/stacks/raw-frames.ts';
import { appCall, runSubscriber } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { LibrarySite } from '../deep-site.ts';
import { keepingFrame } from '../keep-frame.ts';
import { definitionsOf, innermostOf, type Method } from '../members.ts';
import { beginIfCaptured, resumed } from '../try-publish.ts';
import type { ListedEntry } from './listed-entry.ts';
import type { ListedLibrary } from './listed-library.ts';
import { interceptReads } from './record-cell.ts';
import { markAsWrapper } from './wrappers.ts';

interface Lists {
  readonly self: never;
  readonly library: ListedLibrary;
  readonly bus: Bus;
  sync(key: unknown): readonly ListedEntry[];
}

/** Calls down one list with one value, which are one publish. */
interface Round {
  readonly publish: Publish;
  readonly token: unknown;
  readonly uncalled: Set<ListedEntry>;
}

export class DirectCalls {
  readonly #lists: Lists;
  #round: Round | undefined;

  constructor(lists: Lists) {
    this.#lists = lists;
  }

  /** From now on, the library's own methods find the listener in the entry's record, and other code a wrapper. */
  watch(entry: ListedEntry): void {
    const { item, field, holder, listener } = entry;
    if (field !== 'fn' || holder !== item || !listener) return;
    // An accessor slows the library's own `emit` several times over, which tracing that is off must not.
    const { settings } = recorder;
    if (!settings.enabled || !entry.subscription || settings.isIgnored(entry.subscription.event)) return;
    let wrapper: Method | undefined;
    const read = (): Method => {
      if (!this.#isReadToCall(entry)) return listener;
      wrapper ??= this.#wrap(entry, listener);
      return wrapper;
    };
    entry.holder = interceptReads(item as object, listener, read) ?? item;
  }

  /** `site` is the wrapper that was called. */
  deliver(entry: ListedEntry, site: Method, self: unknown, args: unknown[]): unknown {
    const round = this.#roundFor(entry, site, args);
    if (!round) return entry.listener!.apply(self, args);
    try {
      return runSubscriber(
        addDelivery(round.publish, entry.subscription, 'queued'),
        entry.listener!,
        self,
        args,
      );
    } finally {
      pausePublish(round.publish);
      this.#round = round.uncalled.size > 0 ? round : undefined;
    }
  }

  #wrap(entry: ListedEntry, listener: Method): Method {
    const deliver = this.deliver.bind(this, entry);
    const wrapper: Method = keepingFrame(function (...args) {
      return deliver(wrapper, this, args);
    });
    markAsWrapper(wrapper, listener);
    return wrapper;
  }

  #isReadToCall({ subscription }: ListedEntry): boolean {
    const { self, library } = this.#lists;
    const { settings, isCapturing } = recorder;
    if (!settings.enabled || !subscription || isCapturing || appCall()) return false;
    try {
      if (!settings.isCaptured(subscription.event)) return false;
      // Only the stack tells of a method that was bound before tracing began.
      return !library.sharesRecords!.comparedBy.some((name) => isRunning(definitionsOf(self, name).at(-1)));
    } catch {
      return false;
    }
  }

  #roundFor(entry: ListedEntry, site: Method, args: unknown[]): Round | undefined {
    const last = this.#round;
    this.#round = undefined;
    try {
      const token = dataToken(args[0]);
      if (last?.uncalled.has(entry) && Object.is(last.token, token)) {
        last.uncalled.delete(entry);
        return resumed(last.publish) && last;
      }
      const entries = this.#lists.sync(entry.key);
      const uncalled = new Set(entries.slice(entries.indexOf(entry) + 1));
      const publish = beginIfCaptured(this.#lists.bus, entry.key, args, new LibrarySite(site, {}));
      return publish && { publish, token, uncalled };
    } catch {
      return undefined;
    }
  }
}

/** A stack that is cut at a function is empty unless that function is on it. */
function isRunning(method: Method | undefined): boolean {
  return method !== undefined && 'captureStackTrace' in Error && rawFrames(innermostOf(method), 1).length > 0;
}
