/** Checked by the compiler and never run: tracing keeps an emitter's types. */
import { EventEmitter } from 'node:events';
import { EventEmitter as EventEmitter3 } from 'eventemitter3';
import { BehaviorSubject } from 'rxjs';
import { traced, TracedEvent, traceEmitter } from '../index.ts';

class Cart extends traced(EventEmitter)<{ added: [sku: string] }> {}
new Cart().on('added', (sku) => sku.toUpperCase());
// @ts-expect-error: not a string.
new Cart().emit('added', 1);

class Total extends traced(BehaviorSubject<number>) {}
// @ts-expect-error: the constructor needs its first value.
new Total();

// @ts-expect-error: no such event.
traceEmitter(new EventEmitter3<{ saved: [] }>()).emit('loaded');

// @ts-expect-error: not a class.
traced(new EventEmitter());

// @ts-expect-error: the payload is a number.
new TracedEvent<number>().publish('1');
