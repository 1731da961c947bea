import { type Context, context, type Span, SpanKind, trace, type Tracer } from '@opentelemetry/api';
import {
  messagingAttributes,
  type Operation,
  publishAttributes,
  spanName,
} from '../../trace/otel/conventions.ts';
import type { Observed } from '../recorder/observer.ts';
import type { Delivery, Publish, Watcher } from '../recorder/records.ts';
import { describeDelivery, describePublish } from './describe-spans.ts';
import { callSdk, endSpan } from './sdk-calls.ts';

/** The span of one publish, and those of its deliveries. */
export class PublishSpans implements Watcher {
  readonly #publish: Publish;
  readonly #recorder: Observed;
  readonly #tracer: Tracer;
  /** The parent of each delivery, however late that runs. */
  readonly #context: Context;
  /** Undefined once it has ended. */
  #span: Span | undefined;
  /** The deliveries whose subscriber was called, each with its span until that ends. */
  readonly #called = new Map<Delivery, Span | undefined>();
  /** The others wait for the publish to end, since one that a filter held back may yet get that filter's error. */
  readonly #uncalled = new Set<Delivery>();

  constructor(publish: Publish, recorder: Observed, tracer: Tracer, payloads: boolean) {
    this.#publish = publish;
    this.#recorder = recorder;
    this.#tracer = tracer;
    const active = context.active();
    const span = this.#start('send', active);
    this.#span = span;
    this.#context = trace.setSpan(active, span);
    if (span.isRecording()) callSdk(recorder, () => describePublish(span, publish, recorder, payloads));
  }

  runDelivery(delivery: Delivery, subscriber: () => unknown): unknown {
    const span = callSdk(this.#recorder, () => this.#start('process', this.#context));
    this.#called.set(delivery, span);
    return span ? runUnder(span, this.#context, subscriber) : subscriber();
  }

  deliveryEnded(delivery: Delivery): void {
    if (this.#called.has(delivery)) {
      const span = this.#called.get(delivery);
      this.#called.set(delivery, undefined);
      if (span) this.#end(span, () => describeDelivery(span, delivery));
    } else if (this.#span) {
      this.#uncalled.add(delivery);
    } else {
      this.#reportUncalled(delivery);
    }
  }

  publishEnded(): void {
    const span = this.#span;
    if (!span) return;
    this.#span = undefined;
    for (const delivery of this.#uncalled) this.#reportUncalled(delivery);
    const { droppedDeliveries } = this.#publish;
    this.#end(span, () => span.setAttributes(publishAttributes({ droppedDeliveries })));
  }

  #reportUncalled(delivery: Delivery): void {
    const span = callSdk(this.#recorder, () => this.#start('process', this.#context));
    if (span) this.#end(span, () => describeDelivery(span, delivery));
  }

  /** With only the attributes that a sampler may go by. */
  #start(operation: Operation, parent: Context): Span {
    const { event, bus } = this.#publish;
    const kind = operation === 'send' ? SpanKind.PRODUCER : SpanKind.CONSUMER;
    const attributes = messagingAttributes(operation, event, bus.name);
    return this.#tracer.startSpan(spanName(operation, event), { kind, attributes }, parent);
  }

  #end(span: Span, describe: () => void): void {
    callSdk(this.#recorder, () => {
      if (!span.isRecording()) return span.end();
      describe();
      endSpan(span);
    });
  }
}

/** Calls `subscriber` exactly once, and returns or throws what it does, whatever the context manager does. */
function runUnder(span: Span, parent: Context, subscriber: () => unknown): unknown {
  let outcome: { readonly result: unknown } | { readonly error: unknown } | undefined;
  const run = (): void => {
    try {
      outcome ??= { result: subscriber() };
    } catch (error) {
      outcome = { error };
    }
  };
  try {
    context.with(trace.setSpan(parent, span), run);
  } catch {
    // If the subscriber has not run, it does so below, with no span active.
  }
  run();
  if ('error' in outcome!) throw outcome.error;
  return outcome!.result;
}
