/** What tracing with no code change does to the inspected page. Evaluation is bound by no CSP, and needs no permission. */
import { TRACE_BUS_KEY } from '../../trace/wire/protocol.ts';
import { evaluate, LOST_PAGE, tryToEvaluate } from '../panel/evaluate.ts';
import { nameOf } from './bus-expression.ts';
import { CLOSED_PAGE } from './site-obstacle.ts';

const BUS_SCRIPT = 'pubscope-bus.js';

export interface InspectedPage {
  readonly url: URL;
  /** Tells one load of a page from the next. */
  readonly loadedAt: unknown;
}

/** Undefined on a page that is closed to extensions, and for a moment during a navigation. */
export async function describePage(): Promise<InspectedPage | undefined> {
  const answer = await evaluate('[location.href, window.performance?.timeOrigin]');
  return Array.isArray(answer) ? { url: new URL(answer[0]), loadedAt: answer[1] } : undefined;
}

/** For when `describePage` gives nothing. */
export async function whyNoPage(): Promise<string> {
  const { problem } = await tryToEvaluate('0');
  return problem === LOST_PAGE ? LOST_PAGE : CLOSED_PAGE;
}

export const reloadPage = (): void => chrome.devtools.inspectedWindow.reload({});

export const onNavigated = (listener: () => void): void =>
  chrome.devtools.network.onNavigated.addListener(listener);

/** The line break ends a comment that the user may have typed. */
const argumentsOf = (expression: string): string => `[${expression}\n]`;

export const hasValue = async (expression: string): Promise<boolean> =>
  (await evaluate(`!!${argumentsOf(expression)}[0]`)) === true;

/** Uses the copy of the library that the extension has put in the page, or else brings one. Rejects with why not. */
export async function traceInPage(expression: string): Promise<void> {
  const script = await (await fetch(chrome.runtime.getURL(BUS_SCRIPT))).text();
  // The expression stays outside the function, where the script's names would hide the page's.
  const { value: refusal, problem } = await tryToEvaluate(`((name, args) => {
    const traceBus = window[Symbol.for(${JSON.stringify(TRACE_BUS_KEY)})] ?? (() => {
      ${script}
      return exported.shareTraceBus();
    })();
    return traceBus(name, args);
  })(${JSON.stringify(nameOf(expression))}, ${argumentsOf(expression)})
  //# sourceURL=${BUS_SCRIPT}`);
  if (problem !== undefined) throw new Error(problem);
  if (typeof refusal === 'string') throw new Error(refusal);
}
