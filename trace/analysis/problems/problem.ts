import type { Site } from '../../format.ts';
import type { PublishRecord, SiteRecord, SubscriptionRecord } from '../../store/records.ts';

/** Gravest first, which is the order of every list of problems. */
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

/** A problem as plain JSON. */
export interface Problem {
  kind: ProblemKind;
  severity: Severity;
  event: string;
  message: string;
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
