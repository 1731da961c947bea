/** Keeps the SDK's faults from the app, and its own use of emitters from making spans without end. */
import { context, type Span } from '@opentelemetry/api';
import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Observed } from '../recorder/observer.ts';

/** What `suppressTracing` of `@opentelemetry/core` sets, as the SDK does around each export. */
const SUPPRESS_TRACING = /* @__PURE__ */ Symbol.for('OpenTelemetry SDK Context Key SUPPRESS_TRACING');

let isInSdk = false;
/** Marks the work that ending a span sets off. The SDK's own mark is lost in an app with no context manager. */
let exporting: AsyncLocalStorage<true> | undefined;

/** Whether a publish made now is the SDK's doing, or one that the app has told the SDK not to trace. */
export function isSdkTraffic(): boolean {
  if (isInSdk || exporting?.getStore()) return true;
  try {
    return context.active().getValue(SUPPRESS_TRACING) === true;
  } catch {
    return false;
  }
}

/** Undefined if it throws. Its time counts as the tracer's, and not as a subscriber's. */
export function callSdk<Result>({ clock }: Observed, work: () => Result): Result | undefined {
  const wasInSdk = isInSdk;
  isInSdk = true;
  try {
    return clock.stoppedFor(work);
  } catch {
    return undefined;
  } finally {
    isInSdk = wasInSdk;
  }
}

export function endSpan(span: Span): void {
  // `getBuiltinModule`, because a bundler would try to resolve an import.
  const hooks = exporting ? undefined : globalThis.process?.getBuiltinModule?.('node:async_hooks');
  if (hooks) exporting = new hooks.AsyncLocalStorage();
  if (exporting) exporting.run(true, () => span.end());
  else span.end();
}
