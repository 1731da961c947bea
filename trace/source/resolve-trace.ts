import type { Id, Site, Trace } from '../format.ts';
import { ownSite } from '../store/own-site.ts';
import { renameExportedClasses } from '../store/payload-classes.ts';
import type { SiteRecord } from '../store/records.ts';
import { subscriberName } from '../store/subscriber-name.ts';
import { subscribingSite } from '../store/subscribing-site.ts';
import { toSite } from '../store/to-trace.ts';
import { UniqueNames } from '../store/unique-names.ts';
import { classNameAt } from './definitions/names-at.ts';
import { isFromMap, type Resolution, type ResolveFrame } from './resolution.ts';

export const mayResolve = (site: Site): boolean =>
  !isFromMap(site) && site.line >= 1 && site.file !== '' && !site.file.startsWith('node:');

/**
 * Maps a trace's unmapped sites in place, with all that follows from them: which frame is the app's own, and the
 * names of subscribers and of event classes. Returns what each unmapped site resolved to.
 */
export async function resolveTrace(
  trace: Trace,
  resolve: ResolveFrame,
  pageUrl: string,
): Promise<Resolution[]> {
  const outcomes: Resolution[] = [];
  const mapped = new Set<number>();
  const sites: SiteRecord[] = [];
  const classNames = new Map<string, string>();
  for (const [id, site] of trace.sites.entries()) {
    const { name, file: url, line, column, scriptHash: hash, code } = site;
    const resolution = mayResolve(site)
      ? await resolve({ name, url, line, column, ...(hash && { hash }), ...(code && { code }) }, pageUrl)
      : undefined;
    sites.push({ ...(resolution?.mapped ? resolution : site), id, resolving: false });
    // What was taken for its own source may turn out to have a map, but lacks nothing without one.
    if (resolution && (resolution.mapped || !site.mapped)) outcomes.push(resolution);
    if (!resolution?.mapped) continue;
    mapped.add(id);
    const className = code && classNameAt(resolution);
    if (className) classNames.set(`${name} ${code}`, className);
    trace.sites[id] = toSite(sites[id]!, false);
  }

  const events = renameBuses(trace, sites, mapped);
  const update = (record: { stack?: number[]; site: number | null; bus?: Id; event: string }): boolean => {
    record.event = events.get(record.bus!) ?? record.event;
    const stack = record.stack ?? (record.site === null ? [] : [record.site]);
    if (!stack.some((index) => mapped.has(index))) return false;
    record.site = ownSite(stack.map((index) => sites[index]!))?.id ?? null;
    return true;
  };
  trace.publishes.forEach(update);
  if (classNames.size > 0) {
    for (const publish of trace.publishes)
      publish.payload = renameExportedClasses(publish.payload, classNames);
  }
  for (const run of trace.thinnedRuns ?? []) run.event = events.get(run.bus) ?? run.event;
  for (const subscription of trace.subscriptions) {
    if (!update(subscription)) continue;
    const { name, stack = [] } = subscription;
    const own = subscription.site === null ? undefined : sites[subscription.site];
    const site = subscribingSite(stack.map((index) => sites[index]!)) ?? own;
    if (!site) continue;
    subscription.site = site.id;
    if (subscription.named) continue;
    // A minified name says less than the name of the function that subscribed.
    subscription.name = subscriberName(
      name.length > 2 && name !== '(anonymous)' ? name : '',
      site,
      subscription.event,
    );
  }
  return outcomes;
}

/** Returns the new name of each event class's bus. */
function renameBuses(
  trace: Trace,
  sites: readonly SiteRecord[],
  mapped: ReadonlySet<number>,
): Map<Id, string> {
  const names = new UniqueNames();
  const byClass = new Map<string, string>();
  const events = new Map<Id, string>();
  for (const bus of trace.buses ?? []) {
    const className =
      bus.site !== undefined && mapped.has(bus.site) ? classNameAt(sites[bus.site]) : undefined;
    const key = `${bus.kind} ${bus.site} ${bus.name}`;
    const wanted = className ?? bus.name;
    if (!byClass.has(key)) byClass.set(key, bus.kind === 'event' ? names.claim(wanted) : wanted);
    if (bus.kind === 'event' && byClass.get(key) !== bus.name) events.set(bus.id, byClass.get(key)!);
    bus.name = byClass.get(key)!;
  }
  return events;
}
