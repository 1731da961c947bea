/** The parts of jQuery that its plugins use too, and which are alike in versions 3 and 4. */
import type { Method } from '../../members.ts';

/** One handler, for one event type on one element. */
export interface HandlerRecord {
  readonly handler: Method & { guid?: number };
  readonly guid: number;
  /** The type that the app named. A `mouseenter` handler is filed under `mouseover`. */
  readonly origType: string;
  readonly selector?: string;
  /** False on a handler of jQuery's own. */
  readonly namespace: string | false;
}

export interface JQueryEvent {
  readonly isTrigger?: number;
  readonly originalEvent?: object;
  handleObj?: HandlerRecord;
  preventDefault(): void;
  readonly isDefaultPrevented: Method;
}

/** The handlers that an event is about to reach, for one element that it passed. */
export interface Match {
  handlers: HandlerRecord[];
}

export interface JQuery {
  readonly fn: object;
  readonly event: object;
  readonly Event: new (type: string) => JQueryEvent;
  _data(element: object, key: 'events'): Record<string, HandlerRecord[]> | undefined;
}
