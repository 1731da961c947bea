/**
 * What the recorder knows of the app. No record refers to an object of the app's.
 * Times are whole microseconds, and instants count from the clock's origin.
 */
import type { DeliveryState } from '../../trace/wire/protocol.ts';
import type { Payload } from '../capture/capture-payload.ts';
import type { Rules } from '../redact/rules.ts';

/** A record that batches carry. */
export interface Drafted {
  /** The number of the last draft that took it in. */
  draftedIn: number | undefined;
}

/** A place in a script, as V8 tells it. */
export interface Position {
  readonly name: string;
  readonly url: string;
  readonly line: number;
  readonly column: number;
  readonly scriptHash: string | undefined;
  /** The frame as a test runner or a loader would print it. */
  readonly hostText: string | undefined;
}

export interface Frame extends Drafted {
  readonly id: number;
  /** A line of a stack's text, where the engine gives nothing better. */
  readonly place: Position | string;
}

export interface Stack extends Drafted {
  readonly id: number;
  /** Innermost first. */
  readonly frames: readonly Frame[];
}

/** What all buses of one class share. */
export interface BusType {
  readonly name: string;
  /** One frame, which lies in the class's definition: the way to its name in a minified build. */
  readonly stack?: Stack | undefined;
  /** Tells apart event classes of one name, from 1. An emitter has none. */
  readonly nth?: number | undefined;
  readonly rules?: Rules | undefined;
}

/** An emitter, or an instance of an event class. */
export interface Bus extends BusType, Drafted {
  readonly id: number;
  /** Its subscriptions that have not ended. */
  readonly live: Set<Subscription>;
}

export interface Subscription extends Drafted {
  readonly id: number;
  readonly bus: Bus;
  readonly event: string;
  /** The function's name, unless `named`. */
  readonly name: string | undefined;
  /** The app gave it its name. */
  readonly named: boolean;
  readonly stack: Stack | undefined;
  readonly schedule: 'sync' | 'ui' | 'background';
  /** It receives events other than the one it names. */
  readonly wildcard: boolean;
  /** It was there before tracing began. */
  readonly adopted: boolean;
  /** Equal for subscriptions that share a function and its `this`. */
  readonly handler: number;
  readonly subscribedAt: number;
  unsubscribedAt: number | undefined;
}

export interface Publish extends Drafted {
  /** Its place among all publishes, kept or not, from 1. */
  id: number;
  readonly bus: Bus;
  readonly event: string;
  readonly stack: Stack | undefined;
  readonly payload: Payload;
  /** By number and not by reference, so that a chain of causes keeps nothing alive. */
  readonly cause: { readonly publishId: number; readonly deliveryIndex: number } | undefined;
  time: number;
  /** Undefined while it is under way. */
  duration: number | undefined;
  /** On a bus that may have subscribers which tracing cannot see: the time that no delivery accounts for. */
  untraced: number | undefined;
  deliveryCount: number;
  /** Those beyond the limit, or that could not be recorded. */
  droppedDeliveries: number;
  /** The time that its deliveries took. */
  deliveryTime: number;
  /** When the tracer's work on it began, if that has to be taken off a delivery under way. */
  enteredAt: number | undefined;
}

export interface Delivery extends Drafted {
  readonly publish: Publish;
  /** Its place among the deliveries of its publish, from 0. */
  readonly index: number;
  readonly subscription: Subscription;
  state: DeliveryState;
  /** From the publish to its start. */
  wait: number;
  duration: number;
  /** `duration` less `excluded`. */
  selfTime: number;
  /** Time inside it that is not the subscriber's own. */
  excluded: number;
  /** From its start until the promise that it returned settled. */
  settledAfter: number | undefined;
  error: DeliveryError | undefined;
  /** Told of each state that it reaches after running. */
  onEnd: ((state: DeliveryState) => void) | undefined;
}

export interface DeliveryError {
  readonly name: string;
  readonly message: string;
  readonly stack: Stack | undefined;
}
