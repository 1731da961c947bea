/** Records the calls of code that takes listeners from an emitter's records itself, as PixiJS does. */
import { CountedPublish } from '../../../ownership/counted-publish.ts';
import { addDelivery } from '../../../recorder/delivery.ts';
import { pausePublish } from '../../../recorder/publish.ts';
import { recorder } from '../../../recorder/recorder.ts';
import type { Publish } from '../../../recorder/records.ts';
import { type AppCall, appCall, runSubscriber } from '../../app-call.ts';
import { dataToken } from '../../data-token.ts';
import { LibrarySite } from '../../deep-site.ts';
import { isRunning } from '../../is-running.ts';
import { keepingFrame } from '../../keep-frame.ts';
import { definitionsOf, innermostOf, type Method } from '../../members.ts';
import { beginIfCaptured, resumed } from '../../try-publish.ts';
import type { ListedEntry } from '../../listed/listed-entry.ts';
import { ListedEmitter } from '../../listed/listed-emitter.ts';
import { interceptReads } from './record-cell.ts';
import { markAsWrapper } from '../../listed/wrappers.ts';

/** The library's methods that compare or show listeners, and so need the app's own functions. */
const COMPARING_METHODS = ['removeListener', 'listeners'];

/** Calls down one list with one value, which are one publish. */
interface DirectPublish {
  readonly publish: Publish;
  readonly token: unknown;
  readonly uncalled: Set<ListedEntry>;
}

export class DirectCallEmitter extends ListedEmitter {
  #unfinished: DirectPublish | undefined;

  protected override createEntry(key: unknown, item: unknown, call: AppCall | undefined): ListedEntry {
    const entry = super.createEntry(key, item, call);
    this.#watch(entry);
    return entry;
  }

  /** From now on, the library's own methods find the listener in the entry's record, and other code a wrapper. */
  #watch(entry: ListedEntry): void {
    const { item, holder, listener } = entry;
    if (holder !== item || !listener) return;
    // An accessor slows the library's own `emit` several times over, which tracing that is off must not.
    const { settings } = recorder;
    if (!settings.enabled || !entry.subscription || settings.isIgnored(entry.subscription.event)) return;
    let wrapper: Method | undefined;
    const read = (stored: unknown): unknown => {
      // During `emit` the record holds that publish's wrapper, which is for the library and not for its listeners.
      const isReadByListener = stored === entry.wrapper && this.dispatch?.isLibraryRunning === false;
      if (stored !== listener && !isReadByListener) return stored;
      if (!this.#isReadToCall(entry)) return listener;
      wrapper ??= this.#wrap(entry, listener);
      return wrapper;
    };
    entry.holder = interceptReads(item as object, listener, read) ?? item;
  }

  /** `site` is the wrapper that was called. */
  #deliver(entry: ListedEntry, site: Method, self: unknown, args: unknown[]): unknown {
    const direct = this.#publishFor(entry, site, args);
    if (!direct) return entry.listener!.apply(self, args);
    try {
      return runSubscriber(
        addDelivery(direct.publish, entry.subscription, 'queued'),
        entry.listener!,
        self,
        args,
      );
    } finally {
      pausePublish(direct.publish);
      this.#unfinished = direct.uncalled.size > 0 ? direct : undefined;
    }
  }

  #wrap(entry: ListedEntry, listener: Method): Method {
    const deliver = this.#deliver.bind(this, entry);
    const wrapper: Method = keepingFrame(function (...args) {
      return deliver(wrapper, this, args);
    });
    markAsWrapper(wrapper, listener);
    return wrapper;
  }

  #isReadToCall({ subscription }: ListedEntry): boolean {
    const { settings, isCapturing } = recorder;
    if (!settings.enabled || !subscription || isCapturing || appCall()) return false;
    // The library's own `emit` reads the record during a publish that is only counted.
    if (subscription.isLibrarys && CountedPublish.current) return false;
    try {
      if (!settings.isCaptured(subscription.event)) return false;
      // Only the stack tells of a method that was bound before tracing began.
      return !COMPARING_METHODS.some((name) =>
        definitionsOf(this.self, name).slice(-1).map(innermostOf).some(isRunning),
      );
    } catch {
      return false;
    }
  }

  #publishFor(entry: ListedEntry, site: Method, args: unknown[]): DirectPublish | undefined {
    const last = this.#unfinished;
    this.#unfinished = undefined;
    try {
      const token = dataToken(args[0]);
      if (last?.uncalled.has(entry) && Object.is(last.token, token)) {
        last.uncalled.delete(entry);
        return resumed(last.publish) && last;
      }
      const entries = this.sync(entry.key);
      const uncalled = new Set(entries.slice(entries.indexOf(entry) + 1));
      const publish = beginIfCaptured(this.bus, entry.key, args, new LibrarySite(site, {}));
      return publish && { publish, token, uncalled };
    } catch {
      return undefined;
    }
  }
}
