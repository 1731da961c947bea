/**
 * A batch's rows as records. Ids are the source's own. Times are milliseconds, and instants count from the Unix
 * epoch. A `stackId` is undefined where no stack was taken.
 */
import type { Bus, EndedBy, Lack, Likeness, Occasion, Schedule } from '../format.ts';
import type { GeneratedFrame } from '../source/resolution.ts';
import type { STATES } from './protocol.ts';

export interface DecodedTables {
  readonly frames: readonly DecodedFrame[];
  readonly stacks: readonly DecodedStack[];
  readonly buses: readonly DecodedBus[];
  readonly subscriptions: readonly DecodedSubscription[];
  readonly publishes: readonly DecodedPublish[];
  readonly deliveries: readonly DecodedDelivery[];
  readonly thinned: readonly DecodedRun[];
  readonly interactions: readonly DecodedInteraction[];
  readonly failedUnsubscribes: readonly DecodedFailure[];
  readonly messages: readonly DecodedMessage[];
  /** Ends a snapshot: the ids of all live subscriptions. */
  readonly live: readonly number[] | undefined;
}

/** A line of stack text, or the fields themselves where the engine gives them. */
export type DecodedFrame =
  | { readonly id: number; readonly kind: 'text'; readonly text: string }
  | { readonly id: number; readonly kind: 'parsed'; readonly frame: GeneratedFrame };

export interface DecodedStack {
  readonly id: number;
  readonly frameIds: readonly number[];
}

export interface DecodedBus {
  readonly id: number;
  readonly name: string;
  readonly kind: Bus['kind'];
  readonly classStackId: number | undefined;
  /** Tells apart event classes of one name, from 1. An emitter has none. */
  readonly nth: number | undefined;
}

export interface DecodedSubscription {
  readonly id: number;
  readonly busId: number;
  readonly event: string;
  readonly name: string;
  readonly stackId: number | undefined;
  readonly schedule: Schedule;
  readonly named: boolean;
  readonly wildcard: boolean;
  readonly adopted: boolean;
  readonly stackAssumed: boolean;
  readonly handlerId: number | undefined;
  readonly subscribedAt: number;
  readonly unsubscribedAt: number | undefined;
  readonly ownerId: number | undefined;
  readonly occasion: Occasion | undefined;
  readonly ending: { readonly by: EndedBy; readonly stackId: number | undefined } | undefined;
}

export interface DecodedFailure {
  readonly busId: number;
  readonly event: string;
  readonly time: number;
  readonly stackId: number | undefined;
  readonly name: string | undefined;
  readonly handlerId: number | undefined;
  readonly lookAlike: { readonly subscriptionId: number; readonly likeness: Likeness } | undefined;
}

export interface DecodedCause {
  readonly publishId: number;
  readonly deliveryIndex: number;
}

export interface DecodedMessage {
  readonly key: string;
  readonly time: number;
  readonly cause: DecodedCause | undefined;
  readonly interactionId: number | undefined;
  /** The key of the message on whose receipt it was sent. */
  readonly after: string | undefined;
}

export interface DecodedPublish {
  readonly id: number;
  readonly busId: number;
  readonly event: string;
  readonly time: number;
  readonly stackId: number | undefined;
  readonly payload: unknown;
  readonly cause: DecodedCause | undefined;
  /** Its cause was not on the stack. */
  readonly isInherited: boolean;
  /** The key of the message on whose receipt it was made. */
  readonly message: string | undefined;
  readonly duration: number | undefined;
  readonly untraced: number | undefined;
  readonly droppedDeliveries: number;
  readonly interactionId: number | undefined;
  readonly copiedLate: boolean;
  readonly unreached: readonly { readonly subscriptionId: number; readonly lacks: Lack }[] | undefined;
}

export interface DecodedRun {
  readonly busId: number;
  readonly event: string;
  readonly start: number;
  readonly end: number;
  readonly count: number;
  readonly unheard: number;
  readonly severalBuses: boolean;
  readonly blind: boolean;
  readonly calls: readonly DecodedCalls[];
}

export interface DecodedCalls {
  readonly subscriptionId: number;
  readonly count: number;
  readonly duration: number;
  readonly selfTime: number;
}

export interface DecodedInteraction {
  readonly id: number;
  readonly type: string;
  readonly target: string;
  readonly time: number;
}

export interface DecodedDelivery {
  readonly publishId: number;
  /** Counts its publish's deliveries from 0. */
  readonly index: number;
  readonly subscriptionId: number;
  readonly state: (typeof STATES)[number];
  readonly wait: number | undefined;
  readonly duration: number | undefined;
  readonly selfTime: number | undefined;
  readonly settledAfter: number | undefined;
  readonly error: DecodedError | undefined;
}

export interface DecodedError {
  readonly name: string;
  readonly message: string;
  readonly stackId: number | undefined;
}
