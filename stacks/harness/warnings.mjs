import { summarize } from '../../trace/analysis/summary.ts';

/**
 * The warnings and errors that `pubscope summary` lists. A busy machine can make any subscriber slow, so those about
 * the speed of the app's own code are left out. A library's subscriber is no warning at any speed.
 */
export function warningsOf(trace) {
  const isAppsSpeed = ({ kind, sites }) =>
    kind === 'slow-subscriber' && /(?:^|\/)src\/[\w-]+\.js$/.test(sites[0].file);
  return summarize(trace)
    .problems.filter((problem) => problem.severity !== 'info' && !isAppsSpeed(problem))
    .map(({ kind, message }) => `${kind}: ${message}`);
}
