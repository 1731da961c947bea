/** A library's own publish on a bus whose listeners are wrapped. */
import { CountedPublish } from '../../ownership/counted-publish.ts';
import type { LibraryEvent } from '../../ownership/library-event.ts';
import { beginPublish } from '../../recorder/publish.ts';
import type { Bus, Publish, Subscription } from '../../recorder/records.ts';
import type { Method } from '../members.ts';
import type { WrappedEntry } from './live-entries.ts';

interface Call {
  readonly bus: Bus;
  readonly payload: unknown[];
  /** The traced method that was called. */
  readonly method: Method;
  callBus(): unknown;
}

export class WrappedCountedPublish extends CountedPublish {
  readonly uncalled: WrappedEntry[];
  /** That of the listener which is running, or which threw. */
  running: Subscription | undefined;
  protected readonly isHeard: boolean;
  readonly #name: string;
  readonly #call: Call;

  constructor(event: LibraryEvent, due: WrappedEntry[], call: Call) {
    super(event);
    this.uncalled = due;
    this.isHeard = due.length > 0;
    this.#name = event.name;
    this.#call = call;
  }

  protected callBus(): unknown {
    return this.#call.callBus();
  }

  protected begin(): Publish | undefined {
    const { bus, payload, method } = this.#call;
    return beginPublish(bus, this.#name, payload, method, 'library');
  }

  protected findRunning(): Subscription | undefined {
    return this.running;
  }

  protected findThrower(): Subscription | undefined {
    return this.running;
  }
}
