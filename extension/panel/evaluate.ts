import { HUB_KEY } from '../../trace/wire/protocol.ts';

/** An expression for the page's `Hub`. */
export const HUB = `globalThis[Symbol.for(${JSON.stringify(HUB_KEY)})]`;

interface Target {
  frameURL?: string;
}

/** `value` is what the code threw. Without one, DevTools could not run it. */
interface Failure {
  readonly value?: string;
}

/** `chrome-types` has the wrong callback for `eval`. */
type Eval = (code: string, target: Target, done: (value: unknown, failure?: Failure) => void) => void;

/** Gives undefined if it throws or cannot run, as just after a navigation. */
export const evaluate = (code: string, target: Target = {}): Promise<unknown> =>
  new Promise((resolve) => (chrome.devtools.inspectedWindow.eval as Eval)(code, target, resolve));

/** Rejects with the first line of what the code threw. */
export const evaluateOrThrow = (code: string): Promise<unknown> =>
  new Promise((resolve, reject) =>
    (chrome.devtools.inspectedWindow.eval as Eval)(code, {}, (value, failure) => {
      if (!failure) return resolve(value);
      reject(
        new Error(failure.value?.split('\n', 1)[0] ?? 'The browser lets no extension run code in this page.'),
      );
    }),
  );

/** The comment is what the user reads on being stopped. */
const PAUSE = `function pausedByPubscope() {
  // The event is about to be delivered. The Call Stack has the line that published it.
  debugger;
}`;

/** Gives the documents at these URLs their `Hub.pause`. */
export async function preparePause(urls: readonly string[]): Promise<void> {
  const code = `void (${HUB}.pause = ${PAUSE})\n//# sourceURL=pubscope-pause.js`;
  await Promise.all([evaluate(code), ...urls.map((frameURL) => evaluate(code, { frameURL }))]);
}
