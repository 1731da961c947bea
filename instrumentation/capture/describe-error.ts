import { redactLabel, redactText } from '../redact/redact-text.ts';
import { capturePayload } from './capture-payload.ts';
import type { CaptureSettings } from './capture.ts';
import { classOf, errorField } from './class-of.ts';
import { isNative } from './code-of.ts';

const MAX_MESSAGE = 10_000;

export interface ErrorDescription {
  readonly name: string;
  readonly message: string;
  /** The engine's text, less the message. Not redacted. */
  readonly stack?: string | undefined;
}

/** What a subscriber threw or rejected with, redacted. */
export function describeError(error: unknown, settings: CaptureSettings): ErrorDescription {
  const room = Math.min(settings.limits.stringLength, MAX_MESSAGE);
  const markingCut = (shown: string, whole: string): string => (whole.length > room ? `${shown}…` : shown);
  try {
    const { name: className, builtin } = classOf(error as object);
    if (builtin === 'Error' || builtin === 'DOMException') {
      const text = (key: string): string => {
        const value = errorField(error as object, builtin, key);
        return typeof value === 'string' ? value : '';
      };
      const name = text('name');
      const message = text('message');
      const saysNothing = name === '' || name === 'Error';
      return {
        name: redactLabel(saysNothing ? (className ?? builtin) : name, settings.rules),
        message: markingCut(redactText(message, room, settings.rules), message),
        stack: stackText(error as object)?.replace(message, ''),
      };
    }
  } catch {
    // Null, or a proxy that refuses: shown as any other value.
  }
  const { value } = capturePayload([error], undefined, settings);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return { name: error === null ? 'null' : typeof error, message: markingCut(text.slice(0, room), text) };
}

/** `stack` is a data property or the engine's own getter, depending on the engine. An app's getter is left alone. */
export function stackText(error: object): string | undefined {
  const found =
    Object.getOwnPropertyDescriptor(error, 'stack') ??
    Object.getOwnPropertyDescriptor(Error.prototype, 'stack');
  const stack: unknown = found?.get && isNative(found.get) ? found.get.call(error) : found?.value;
  return typeof stack === 'string' ? stack : undefined;
}
