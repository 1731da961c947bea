/** The attributes that cost something, which only a sampled span gets. */
import { type Span, SpanStatusCode } from '@opentelemetry/api';
import type { Outcome } from '../../trace/format.ts';
import { deliveryAttributes, exceptionAttributes, publishAttributes } from '../../trace/otel/conventions.ts';
import { capturePayload } from '../capture/capture-payload.ts';
import type { Observed } from '../recorder/observer.ts';
import type { Delivery, Publish } from '../recorder/records.ts';
import { placesOf, siteAttributes } from './code-places.ts';

/** Call it as the publish begins. One that `thin` may not keep has no stack and no copy of its payload yet. */
export function describePublish(span: Span, publish: Publish, recorder: Observed, payloads: boolean): void {
  const { fate } = publish;
  let { stack } = publish;
  let payload = fate?.state === 'kept' ? fate.payload : undefined;
  if (fate?.state === 'undecided') {
    recorder.isCapturing = true;
    try {
      stack = fate.takeStack?.();
      if (payloads) payload = capturePayload(fate.args, publish.event, recorder.settings.forBus(publish.bus));
    } finally {
      recorder.isCapturing = false;
    }
  }
  span.setAttributes(siteAttributes(stack));
  if (payloads) span.setAttributes(publishAttributes({ payload: JSON.stringify(payload?.value) }));
}

/** Call it once the delivery is over. Its error is the recorder's redacted copy: the SDK never sees the app's own. */
export function describeDelivery(span: Span, { subscription, state, error }: Delivery): void {
  span.setAttributes(siteAttributes(subscription.stack));
  span.setAttributes(deliveryAttributes(subscription.name || '(anonymous)', state as Outcome, error?.name));
  if (!error) return;
  span.addEvent('exception', exceptionAttributes(error.name, error.message, placesOf(error.stack)));
  span.setStatus({ code: SpanStatusCode.ERROR, message: error.message });
}
