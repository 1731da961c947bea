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

/** Firefox's DevTools can be left with no page to ask after a navigation. */
export const LOST_PAGE = 'DevTools has lost hold of this page. Close it and open it again.';

interface Evaluation {
  readonly value?: unknown;
  /** The first line of what the code threw, or why it did not run. */
  readonly problem?: string;
}

function problemOf(failure: Failure | undefined): string | undefined {
  if (chrome.runtime?.lastError) return LOST_PAGE;
  if (!failure) return undefined;
  return failure.value?.split('\n', 1)[0] ?? 'The browser lets no extension run code in this page.';
}

export const tryToEvaluate = (code: string, target: Target = {}): Promise<Evaluation> =>
  new Promise((resolve) =>
    (chrome.devtools.inspectedWindow.eval as Eval)(code, target, (value, failure) =>
      resolve({ value, problem: problemOf(failure) }),
    ),
  );

/** Gives undefined if it throws or cannot run, as just after a navigation, or in a frame in Firefox. */
export const evaluate = (code: string, target: Target = {}): Promise<unknown> =>
  tryToEvaluate(code, target).then(
    ({ value }) => value,
    () => undefined,
  );

/** The comment is what the user reads on being stopped. */
const PAUSE = `function pausedByPubscope() {
  // The event is about to be delivered. The Call Stack has the line that published it.
  debugger;
}`;

/** Firefox evaluates in the top document only, which can reach the frames of its own origin. */
const GIVE_PAUSE = `(function give(view, pause) {
  try {
    view[Symbol.for(${JSON.stringify(HUB_KEY)})].pause = pause;
  } catch {}
  for (let index = 0; index < view.length; index++) give(view[index], pause);
})`;

/** Gives the documents at these URLs their `Hub.pause`. */
export async function preparePause(urls: readonly string[]): Promise<void> {
  const code = `${GIVE_PAUSE}(window, ${PAUSE})\n//# sourceURL=pubscope-pause.js`;
  await Promise.all([evaluate(code), ...urls.map((frameURL) => evaluate(code, { frameURL }))]);
}
