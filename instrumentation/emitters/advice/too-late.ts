/** Notices a bus whose listeners were there before tracing began, so that its publishes are all untraced time. */
import { classOf } from '../../capture/class-of.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Publish } from '../../recorder/records.ts';
import { advise } from './advise.ts';
import { hidesItsLists, holdsUntracedListener } from './search-fields.ts';

const MIN_PUBLISHES = 10;
const UNHEARD_SHARE = 0.8;
/** More than a bus takes to find that it has nobody to call, in microseconds. */
const MIN_BUSY_TIME = 200;
const MAX_BUS_NAMES = 1000;
const MAX_SEARCHED_EVENTS = 50;

interface Tally {
  publishes: number;
  /** The publishes that had no traced delivery. */
  unheard: number;
  /** The unheard publishes that took time all the same. */
  busy: number;
  readonly searched: Set<string>;
  isAdvised: boolean;
}

const tallies = new Map<string, Tally>();

export interface BlindBus {
  /** The emitter, if its lists may be among its fields. */
  readonly self: object | undefined;
  /** The bus's key for the event, or undefined on a bus of one event. */
  readonly key?: unknown;
  /** The line to use instead, where that is not its class's prototype. */
  readonly line?: string;
}

/** Call it after each publish of a bus that may have untraced listeners. */
export function checkLateness({ bus, event, deliveryCount, untraced }: Publish, blind: BlindBus): void {
  const tally = tallyOf(bus.name);
  if (tally.isAdvised) return;
  tally.publishes++;
  if (deliveryCount > 0) return;
  tally.unheard++;
  if ((untraced ?? 0) >= MIN_BUSY_TIME) tally.busy++;
  try {
    if (!looksLate(tally, event, blind)) return;
    tally.isAdvised = true;
    advise(
      `${bus.name} probably has listeners from before tracing began, whose calls cannot be seen. ${remedy(blind)}`,
    );
  } catch {
    // A proxy that refuses to be searched.
  }
}

function remedy({ self, line }: BlindBus): string {
  const className = self && classOf(self).name;
  const earlier = line ?? (className && `traceEmitter(${recorder.settings.redactName(className)}.prototype)`);
  if (earlier === undefined)
    return 'Call traceEmitter(bus) where the bus is made, before anything subscribes.';
  return `Use ${earlier} instead, in a module that is imported before all others.`;
}

function tallyOf(name: string): Tally {
  let tally = tallies.get(name);
  if (!tally) {
    if (tallies.size >= MAX_BUS_NAMES) tallies.clear();
    tally = { publishes: 0, unheard: 0, busy: 0, searched: new Set(), isAdvised: false };
    tallies.set(name, tally);
  }
  return tally;
}

/** A healthy bus also has many events that nobody hears, so counts alone decide only where its lists are hidden. */
function looksLate(tally: Tally, event: string, { self, key }: BlindBus): boolean {
  const { publishes, unheard, busy, searched } = tally;
  if (self && !searched.has(event) && searched.size < MAX_SEARCHED_EVENTS) {
    searched.add(event);
    if (holdsUntracedListener(self, key)) return true;
  }
  if (publishes < MIN_PUBLISHES || unheard < UNHEARD_SHARE * publishes) return false;
  return busy * 2 > unheard || (self !== undefined && hidesItsLists(self));
}
