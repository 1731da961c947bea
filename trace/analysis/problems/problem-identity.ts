import { withoutQuery } from '../../source/readable-location.ts';
import { NO_MAP } from '../../source/resolution.ts';
import type { EventRecord, SiteRecord } from '../../store/records.ts';
import type { Occurrence } from './findings.ts';
import type { RoleSite } from './problem.ts';
import type { ProblemKind } from './rules/index.ts';

/** The names in a minified bundle with no map change with each build. Those in a readable script stay. */
const hasLastingNames = ({ mapped, excerpt, reason }: SiteRecord): boolean =>
  mapped || (excerpt !== undefined && reason === NO_MAP);

/** Without the host, a dev server's `?t=` or a bundler's hash. */
const lastingPath = (file: string): string =>
  withoutQuery(file)
    .replace(/^\w+:\/\/[^/]*/, '')
    .replace(/[.-](?=[\w-]{0,19}[\dA-Z])[\w-]{8,20}(?=\.[cm]?js$)/, '');

/** Names that carry an id, such as `reply:17`, are one. */
const lastingEvent = ({ busType, name }: EventRecord): string =>
  `${busType.name} ${name.replace(/[\da-f-]{8,}|\d+/gi, '#')}`;

/**
 * Names a problem by what outlasts a reload, an edit and a rebuild: its kind, its events, and the functions and files
 * at fault. Who happened to publish differs from trace to trace, and is left out.
 */
export function problemIdentity(
  kind: ProblemKind,
  { publish, run, subscription }: Occurrence,
  sites: readonly RoleSite[],
): string {
  const lasting = sites.filter(({ site }) => hasLastingNames(site));
  const placesOf = (all: readonly RoleSite[]): string[] =>
    [...new Set(all.map(({ site }) => `${site.name} ${lastingPath(site.file)}`))].sort();
  // A cycle is the same from whichever of its events it is entered.
  if (kind === 'cycle' && lasting.length > 0) return JSON.stringify([kind, placesOf(lasting)]);

  const published = subscription?.wildcard ? undefined : (publish ?? run)?.event;
  const events = [published, subscription?.event].flatMap((event) => (event ? lastingEvent(event) : []));
  const site = subscription?.stack.site;
  const isNameLasting = subscription?.named || (site && hasLastingNames(site));
  return JSON.stringify([
    kind,
    [...new Set(events)],
    isNameLasting ? subscription?.name : null,
    placesOf(lasting.filter(({ role }) => role !== 'published')),
  ]);
}
