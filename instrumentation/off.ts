/** The API of `pubscope` with no tracing in it, to alias in production builds. */
import { PubSubEvent } from './events/pub-sub-event.ts';
import type * as on from './index.ts';

export { EventAggregator } from './events/event-aggregator.ts';
export { PubSubEvent };

export class TracedEvent<T = void> extends PubSubEvent<T> {}

export const traced: typeof on.traced = (Base) => Base;
export const traceEmitter: typeof on.traceEmitter = (emitter) => emitter;
export const traceWorker: typeof on.traceWorker = (worker) => worker;
export const configure: typeof on.configure = () => {};
export const clearTrace: typeof on.clearTrace = () => {};
