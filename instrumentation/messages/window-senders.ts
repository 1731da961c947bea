/** How a window that is being posted to asks the library in the other windows of its origin what they are running. */
import { now } from '../recorder/clock.ts';
import { currentOrigin } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import { recordSent } from './sending.ts';

/** On each window, an `Ask` for each copy of the library. */
const SENDERS = /* @__PURE__ */ Symbol.for('pubscope.senders');

/** Code that may be the one that posts. Only the message's `source` will tell. */
export interface PossibleSender {
  readonly window: unknown;
  /** The same for as long as its origin is. */
  readonly identity: unknown;
  confirm(key: string): void;
}

type Ask = () => PossibleSender | undefined;

function ask(): PossibleSender | undefined {
  const origin = recorder.inherited && currentOrigin();
  if (!origin) return undefined;
  const time = now();
  return {
    window,
    identity: recorder.running ?? recorder.inherited?.() ?? origin.interaction,
    confirm: (key) => recordSent(key, origin, time),
  };
}

const asksOf = (realm: object): Ask[] => (Reflect.get(realm, SENDERS) as Ask[] | undefined) ?? [];

export function offerAsSender(): void {
  Reflect.defineProperty(globalThis, SENDERS, { value: [...asksOf(globalThis), ask], configurable: true });
}

export function findPossibleSenders(): PossibleSender[] {
  const senders: PossibleSender[] = [];
  const realms = new Set([window, window.top]);
  for (const realm of realms) {
    if (!realm) continue;
    try {
      // By index, since an app's global `length` would hide the count. Past the end, another origin's window throws.
      for (let index = 0; realm[index]; index++) realms.add(realm[index]!);
      senders.push(...asksOf(realm).flatMap((each) => each() ?? []));
    } catch {
      // Another origin's.
    }
  }
  return senders;
}
