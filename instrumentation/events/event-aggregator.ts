/**
 * Hands out one instance of each event class, so that publishers and subscribers need share only the class.
 *
 * @example
 * const events = new EventAggregator();
 * events.getEvent(FundAddedEvent).publish(order);
 */
export class EventAggregator {
  readonly #events = new Map<unknown, object>();

  getEvent<E extends object>(EventClass: new () => E): E {
    let event = this.#events.get(EventClass);
    if (!event) {
      if (typeof EventClass !== 'function') throw new TypeError('getEvent: pass an event class');
      event = new EventClass();
      this.#events.set(EventClass, event);
    }
    return event as E;
  }
}
