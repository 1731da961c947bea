/** Names that frameworks, minifiers and the tracer's fallbacks give to any function. */
const SAYS_NOTHING =
  /^\(|^#?[\w$]{1,2}(?:\.|$)|\.#?[\w$]$|^(?:handleEvent|handler|listener|callback|cb|fn|wrapper|invoker|initialize|default)$/;

/**
 * The subscriptions made after tracing began, and those of them whose name does not tell which code it is. A name
 * fails if it is generic or minified, or if it is only that of the function around a callback and another line of
 * the file subscribes under it too. The browser driver's own listeners, whose script has no URL, are left out.
 */
export function judgeNames({ subscriptions, sites }) {
  const judged = subscriptions.filter(({ adopted, site }) => !adopted && sites[site]?.file !== '');
  const isShared = ({ name, site }) =>
    name === sites[site]?.name &&
    judged.some(
      (other) =>
        other.name === name &&
        sites[other.site]?.file === sites[site].file &&
        sites[other.site].line !== sites[site].line,
    );
  return { judged, failed: judged.filter((each) => SAYS_NOTHING.test(each.name) || isShared(each)) };
}
