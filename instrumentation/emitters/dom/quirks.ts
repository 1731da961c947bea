import { isOfHappyDom } from './is-event-target.ts';

/** Where the `EventTarget` of Node or happy-dom departs from a browser's. */
export interface Quirks {
  /** `removeEventListener` takes nothing but `{ capture: true }` to mean the capture phase. */
  readonly strictCapture: boolean;
  /** An aborted signal calls the target's `removeEventListener`, with the listener that the platform holds. */
  readonly removesOnAbort: boolean;
  /** `removeEventListener` reads no options: it removes a bubbling listener, or else a capturing one. */
  readonly ignoresCapture?: boolean;
}

const STANDARD: Quirks = { strictCapture: false, removesOnAbort: false };
const HAPPY_DOM: Quirks = { strictCapture: false, removesOnAbort: true, ignoresCapture: true };

let found: Quirks | undefined;

/** Call it before tracing `EventTarget.prototype`, or the trial would be recorded. */
export function quirks(target: object): Quirks {
  found ??= tryPlatform();
  if (isOfHappyDom(target)) return HAPPY_DOM;
  // A trial of Node's class says nothing of a jsdom beside it.
  return typeof EventTarget === 'function' && target instanceof EventTarget ? found : STANDARD;
}

function tryPlatform(): Quirks {
  let strictCapture = false;
  let removesOnAbort = false;
  try {
    const target = new EventTarget();
    const listener = (): void => {
      strictCapture = true;
    };
    target.addEventListener('trial', listener, true);
    target.removeEventListener('trial', listener, true);
    target.dispatchEvent(new Event('trial'));

    const controller = new AbortController();
    target.removeEventListener = () => {
      removesOnAbort = true;
    };
    target.addEventListener('trial', listener, { signal: controller.signal });
    controller.abort();
  } catch {
    // A partial DOM, as in a worklet, is taken to follow the standard.
  }
  return { strictCapture, removesOnAbort };
}
