/** Has the recorder keep the app's traffic, and only count what libraries say to each other. */
import { addLibraryTime } from '../recorder/library-time.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Ownership } from '../recorder/records.ts';
import { wantsSample } from '../recorder/thinning/heat.ts';
import { takeAppCall } from './app-calls.ts';
import { CountedPublish } from './counted-publish.ts';
import { isInFlood } from './floods.ts';
import { LibraryEvents } from './library-event.ts';
import { isLibraryFrame } from './library-frames.ts';
import { isWrittenInApp, knownLibraryStack, libraryStack } from './listener-owners.ts';

let keptThoughHot = 0;

/** How many publishes have been kept that `thin` alone would have counted. */
export const countKeptThoughHot = (): number => keptThoughHot;

const ownership: Ownership = {
  publishBegins(given) {
    const owner = given !== 'library' && takeAppCall('publish') ? 'app' : given;
    CountedPublish.recordAll({ leadToApp: owner !== 'library' && owner !== 'sample' });
    return owner;
  },

  keepsAtOnce(owner, heat, time) {
    if (owner === 'library' || owner === 'sample') return owner === 'sample';
    const isKeptAsApps = owner === 'app' && !isInFlood(heat, time);
    if (wantsSample(heat, time)) return true;
    if (isKeptAsApps) keptThoughHot++;
    return isKeptAsApps;
  },

  keptFrom({ countedEvent, cause }, { owner }) {
    if (owner === 'sample') return;
    if (countedEvent) countedEvent.leadsToAppLater = true;
    const lost =
      cause && 'publish' in cause && cause.publish.fate?.state === 'thinned' ? cause.publish : undefined;
    if (lost?.owner === 'library') LibraryEvents.of(lost.bus).get(lost.event, String).leadsToAppLater = true;
  },

  originNow: (origin) => CountedPublish.current?.within(origin) ?? origin,

  countLibrarys({ bus, event, deliveryCount, interaction, duration }, cause) {
    LibraryEvents.of(bus)
      .get(event, String)
      .count({ isHeard: deliveryCount > 0 });
    if (interaction && !cause) addLibraryTime(interaction, duration!);
  },

  subscribeBegins(subscriber, event, takeStack) {
    if (!takeStack) {
      const stack = knownLibraryStack(subscriber, event);
      return stack && { stack, isAssumed: true };
    }
    const mayBeLibrarys = !takeAppCall('subscribe') && recorder.settings.countsLibrariesUnasked;
    const found = mayBeLibrarys ? libraryStack(subscriber, event, takeStack) : undefined;
    // The app's subscription has the delivery that is running as its occasion.
    if (!found) CountedPublish.recordAll({ leadToApp: true });
    // While a reader has libraries recorded, each subscription has a stack of its own.
    const needsOwnStack = found?.isAssumed && !recorder.settings.countsLibraries;
    return needsOwnStack ? { stack: takeStack() ?? found.stack, isAssumed: false } : found;
  },

  subscribed(subscription, subscriber) {
    const caller = subscription.stack?.frames[0];
    if (caller && isLibraryFrame(caller) && isWrittenInApp(subscriber)) subscription.extras = { inApp: true };
  },
};

/** `isAppFunction` says whether a function with this text is written in the app. */
export function tellAppFromLibraries(isAppFunction: (text: string) => boolean): void {
  recorder.settings.isAppFunction = isAppFunction;
  recorder.ownership = ownership;
}
