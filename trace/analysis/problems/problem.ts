import type { Site } from '../../format.ts';
import type { PublishRecord, SiteRecord, SubscriptionRecord } from '../../store/records.ts';

/** Gravest first, which is the order of the problems of one severity. */
export const PROBLEM_KINDS = [
  'subscriber-error',
  'cycle',
  'name-mismatch',
  'late-subscriber',
  'failed-unsubscribe',
  'collateral-unsubscribe',
  'subscription-leak',
  'slow-subscriber',
  'storm',
  'race',
  'no-subscriber',
] as const;

export type ProblemKind = (typeof PROBLEM_KINDS)[number];
export type Severity = 'error' | 'warning' | 'info';
export type SiteRole = 'published' | 'subscribed' | 'unsubscribed' | 'thrown';

/** Lower is graver. */
export const SEVERITY_RANKS: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

/** Unless an occurrence gives its own. */
export const SEVERITIES: Record<ProblemKind, Severity> = {
  'subscriber-error': 'error',
  cycle: 'error',
  'name-mismatch': 'warning',
  'late-subscriber': 'warning',
  'failed-unsubscribe': 'warning',
  'collateral-unsubscribe': 'warning',
  'subscription-leak': 'warning',
  'slow-subscriber': 'warning',
  storm: 'warning',
  race: 'info',
  'no-subscriber': 'info',
};

/** Unless a rule knows better for the case at hand. */
export const REMEDIES: Record<ProblemKind, string> = {
  'subscriber-error': 'Mend the line that threw, or catch the error inside the subscriber.',
  cycle: 'Publish only when the value has really changed, or let one side update without publishing.',
  'name-mismatch': 'Use one name on both sides, best from a shared constant.',
  'late-subscriber': 'Subscribe before the publish, or keep the last value for those who come late.',
  'failed-unsubscribe': 'Keep the function that was subscribed, and unsubscribe with that very one.',
  'collateral-unsubscribe': 'Pass your own function when unsubscribing, so that the others stay.',
  'subscription-leak': 'Subscribe once, or unsubscribe in the clean-up of the code that subscribes.',
  'slow-subscriber': 'Do less in the subscriber: split the work up, defer it, or move it to a worker.',
  storm: 'Publish once for a batch of changes, or throttle the publisher.',
  race: 'Cancel the earlier run, or ignore its result once a later one has begun.',
  'no-subscriber': 'Subscribe to it on the same bus, or remove the publish if nothing needs it.',
};

/** A problem as plain JSON. */
export interface Problem {
  kind: ProblemKind;
  severity: Severity;
  event: string;
  message: string;
  /** How it is usually mended, in one short sentence. */
  remedy: string;
  /** How many occurrences are folded into it. */
  count: number;
  sites: ({ role: SiteRole } & Pick<Site, 'name' | 'file' | 'line' | 'column' | 'mapped' | 'code'>)[];
}

export interface RoleSite {
  readonly role: SiteRole;
  readonly site: SiteRecord;
}

/** A problem with references into the store, for a view that jumps to them. */
export interface Finding extends Omit<Problem, 'sites'> {
  /** Stays the same from one scan of a store to the next. */
  readonly key: string;
  /** Stays the same from one run or build of the app to the next. Problems that are much alike may share one. */
  readonly identity: string;
  readonly sites: readonly RoleSite[];
  /** The publish that shows it best. A leak may have none, and so may a storm that was all thinned. */
  readonly publish: PublishRecord | undefined;
  readonly subscription: SubscriptionRecord | undefined;
  /** When it first occurred. */
  readonly time: number;
}

export function sitesOf(role: SiteRole, ...sites: (SiteRecord | null | undefined)[]): RoleSite[] {
  return [...new Set(sites)].flatMap((site) => (site ? { role, site } : []));
}
