const sum = (counts) => counts.reduce((total, count) => total + count, 0);

/**
 * Says how many of the app's own publishes a trace kept, and names the events of those that it missed. `made` has
 * the number of each event that the app made or received, and `kept` has the event of each publish in the trace.
 */
export function describeKept(made, kept) {
  const events = Object.entries(made).map(([event, count]) => {
    const found = kept.filter((each) => each === event).length;
    if (found > count) throw new Error(`The trace has ${found} of ${event}, but the app counted ${count}.`);
    return { event, count, found };
  });
  if (events.length === 0) throw new Error('The app counted no publish of its own.');
  const share = `${sum(events.map(({ found }) => found))} of ${sum(Object.values(made))}`;
  const missed = events.filter(({ count, found }) => found < count).map(({ event }) => event);
  return missed.length === 0 ? share : `${share} (MISSED: ${missed.join(', ')})`;
}
