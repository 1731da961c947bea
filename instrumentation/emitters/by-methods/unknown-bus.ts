import { recorder } from '../../recorder/recorder.ts';
import type { Bus, Publish } from '../../recorder/records.ts';
import { appCall } from '../app-call.ts';
import { beginNamed } from '../try-publish.ts';
import { plainKeys } from '../wrapped/event-keys.ts';
import { isPattern } from '../wrapped/late-deliveries.ts';
import type { WrappedEntry } from '../wrapped/live-entries.ts';
import { WrappedBus } from '../wrapped/wrapped-bus.ts';

/** A bus of no known library. It may take patterns such as `user.*`, and may call listeners from untraced methods. */
export class UnknownBus extends WrappedBus {
  constructor(bus: Bus, { named }: { named: boolean }) {
    const onlyEvent = bus.name;
    super(bus, {
      nameOf: named ? plainKeys('*').nameOf : () => onlyEvent,
      isWildcard: (key) => isPattern({ key }),
    });
  }

  /** A call that came by no traced method is a publish of its own. An initial value, given on subscribing, is none. */
  protected override beginUnmatched({ key }: WrappedEntry, args: unknown[]): Publish | undefined {
    const { settings } = recorder;
    // A wildcard does not tell whether the event is one that the user has switched off.
    const mayBeSwitchedOff =
      isPattern({ key }) && (settings.ignores !== undefined || settings.muted.length > 0);
    if (appCall() || mayBeSwitchedOff) return undefined;
    return beginNamed(this.listeners.bus, this.listeners.keys.nameOf(key), args, this.deliver);
  }
}
