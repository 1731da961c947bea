import { settings } from '../recorder/settings.ts';
import { redactName, redactText } from '../redact/redact-text.ts';
import type { Rules } from '../redact/rules.ts';
import { capturePayload, rulesWith } from './capture-payload.ts';
import { classOf, errorField, isNative } from './class-of.ts';

const MAX_MESSAGE = 10_000;

/** What a subscriber threw or rejected with, redacted. `stack` is the engine's text, less the message. */
export function describeError(
  error: unknown,
  own: Rules | undefined,
): [name: string, message: string, stack?: string] {
  const room = Math.min(settings.limits.stringLength, MAX_MESSAGE);
  const cut = (text: string, whole: string): string => (whole.length > room ? `${text}…` : text);
  try {
    const { name, builtin } = classOf(error as object);
    if (builtin === 'Error' || builtin === 'DOMException') {
      const text = (key: string): string => {
        const value = errorField(error as object, builtin, key);
        return typeof value === 'string' ? value : '';
      };
      const message = text('message');
      return [
        redactName(text('name').replace(/^(Error)?$/, () => name)),
        cut(redactText(message, room, rulesWith(own)), message),
        stackText(error as object)?.replace(message, ''),
      ];
    }
  } catch {
    // Null, or a proxy that refuses: shown as any other value.
  }
  const { value } = capturePayload([error], '', own);
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return [error === null ? 'null' : typeof error, cut(text.slice(0, room), text)];
}

/** `stack` is a data property or the engine's own getter, depending on the engine. An app's getter is left alone. */
function stackText(error: object): string | undefined {
  const found =
    Object.getOwnPropertyDescriptor(error, 'stack') ??
    Object.getOwnPropertyDescriptor(Error.prototype, 'stack');
  const stack: unknown = found?.get && isNative(found.get) ? found.get.call(error) : found?.value;
  return typeof stack === 'string' ? stack : undefined;
}
