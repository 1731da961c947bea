import { handlerNameAt } from '../source/definitions/names-at.ts';
import { isFromMap } from '../source/resolution.ts';
import type { SiteRecord } from './records.ts';

const SHORT_NAME = /^#?(?:[\w$]{1,2}|(?![A-Za-z][a-z]{2})[\w$]{3})$/;
const WRAPPER = /^(?:callback|handler|listener|wrapper|wrapped|debounced|throttled)$/;
/** No function is called this by the language: the recorder saw through a framework's wrapper. */
const QUALIFIED = /[. ]/;
/** No person writes a call this far into a line. */
const MINIFIED_COLUMN = 200;

/**
 * The best name for a subscriber. The function's name at run time may be minified or empty and never has its
 * class, so the argument as it is written at the subscribing line comes first. But where a framework subscribes
 * for the app, that line knows only a wrapper or a variable.
 */
export function subscriberName(runtimeName: string, site: SiteRecord | null, event: string): string {
  if (!site) return runtimeName || '(anonymous)';
  if (site.code !== undefined) return handlerNameAt(site, event);
  const isShort = SHORT_NAME.test(runtimeName);
  const { handlerName } = site;
  if (handlerName === undefined) {
    const isMinified = isShort && isFromMap(site) && (site.generated?.column ?? 0) > MINIFIED_COLUMN;
    // A minified name says nothing, but it does tell one function from another.
    if (isMinified) return `${site.name} > on ${event} (${runtimeName})`;
    return runtimeName || (site.handlerVaries ? `${site.name} > on ${event}` : site.name);
  }
  if (!site.library || runtimeName === '' || isShort || WRAPPER.test(runtimeName)) return handlerName;
  const tellsMore = site.handlerUnnamed && !handlerName.endsWith(runtimeName);
  return tellsMore || QUALIFIED.test(runtimeName) ? runtimeName : handlerName;
}
