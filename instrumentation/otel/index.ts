import { trace } from '@opentelemetry/api';
import { SCOPE_NAME } from '../../trace/otel/conventions.ts';
import { checkOptions, isBoolean, namesOrPatterns } from '../options/check-option.ts';
import { nameMatcher } from '../options/name-matcher.ts';
import { currentObserver, OBSERVER, type Observer } from '../recorder/observer.ts';
import { PublishSpans } from './publish-spans.ts';
import { callSdk, isSdkTraffic } from './sdk-calls.ts';

export interface OpenTelemetryOptions {
  /** Puts each publish's payload on its span, redacted and bounded as in a trace. Default false. */
  payloads?: boolean | undefined;
  /** Events that get no spans, though Pubscope still records them. In a string, `*` stands for any text. */
  ignore?: readonly (string | RegExp)[] | undefined;
}

/**
 * Makes a span for each publish and each delivery, through the app's own `@opentelemetry/api`. Sampling and transport
 * are the SDK's. A later call takes the place of an earlier one.
 *
 * @returns A function that stops it. Publishes that are under way still get their spans.
 * @throws TypeError, naming the option, if one is unknown or bad; Error if `@opentelemetry/api` is not installed.
 * @example
 * const stop = sendToOpenTelemetry({ ignore: ['tick'] });
 */
export function sendToOpenTelemetry(options: OpenTelemetryOptions = {}): () => void {
  checkOptions(options, { payloads: isBoolean, ignore: namesOrPatterns }, 'options');
  // In Node the build lets this file load without the package: see `optionalPeer` in vite.config.ts.
  if (trace === undefined) {
    throw new Error(
      'pubscope: sendToOpenTelemetry needs @opentelemetry/api. Run: npm install @opentelemetry/api',
    );
  }
  const { payloads = false, ignore = [] } = options;
  const ignores = ignore.length > 0 ? nameMatcher(ignore) : undefined;

  const observer: Observer = (publish, recorder) => {
    if (isSdkTraffic()) return undefined;
    return callSdk(recorder, () => {
      if (ignores?.(publish.event)) return undefined;
      // Asked for each time, since the app may register its provider later, or replace it.
      return new PublishSpans(publish, recorder, trace.getTracer(SCOPE_NAME), payloads);
    });
  };
  Object.defineProperty(globalThis, OBSERVER, { value: observer, configurable: true });
  return () => {
    if (currentObserver() === observer) Reflect.deleteProperty(globalThis, OBSERVER);
  };
}
