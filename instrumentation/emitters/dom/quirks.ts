/** Where Node's `EventTarget` departs from a browser's. */
export interface Quirks {
  /** `removeEventListener` takes nothing but `{ capture: true }` to mean the capture phase. */
  readonly strictCapture: boolean;
  /** An aborted signal calls the target's `removeEventListener`, with the listener that the platform holds. */
  readonly removesOnAbort: boolean;
}

let found: Quirks | undefined;

/** Call it before tracing `EventTarget.prototype`, or the trial would be recorded. */
export function quirks(): Quirks {
  found ??= tryPlatform();
  return found;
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
