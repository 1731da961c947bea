/** For each of `events`, `[publishes, deliveries that succeeded]`. */
export function countsOf({ publishes }, events) {
  function count(event) {
    const own = publishes.filter((publish) => publish.event === event);
    const deliveries = own.flatMap((publish) => publish.deliveries);
    return [own.length, deliveries.filter(({ outcome }) => outcome === 'ok').length];
  }
  return Object.fromEntries(events.map((event) => [event, count(event)]));
}

/** The site of the first publish of `event`. */
export const publisherOf = ({ publishes, sites }, event) =>
  sites[publishes.find((each) => each.event === event).site];

/** The names of the subscriptions to `event`. */
export const subscribersOf = ({ subscriptions }, event) =>
  subscriptions.filter((each) => each.event === event).map(({ name }) => name);

/** In characters of JSON. */
export const meanPayload = ({ publishes }) =>
  publishes.reduce((sum, { payload }) => sum + JSON.stringify(payload ?? null).length, 0) / publishes.length;

export const accountedFor = ({ publishes, dropped, thinned = 0, unrecorded = 0 }) =>
  publishes.length + dropped + thinned + unrecorded;
