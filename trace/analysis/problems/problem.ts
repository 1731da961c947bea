import type { Site } from '../../format.ts';
import type { PublishRecord, SiteRecord, SubscriptionRecord } from '../../store/records.ts';
import type { ProblemKind } from './rules/index.ts';

export type Severity = 'error' | 'warning' | 'info';
export type SiteRole = 'published' | 'subscribed' | 'unsubscribed' | 'thrown';

/** Lower is graver. */
export const SEVERITY_RANKS: Record<Severity, number> = { error: 0, warning: 1, info: 2 };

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
  /** That of the rule which found it. */
  readonly title: string;
  /** Stays the same from one scan of a store to the next. */
  readonly key: string;
  /** Stays the same from one trace or build of the app to the next. Problems that are much alike may share one. */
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

/** The line that published, and then the line that subscribed. */
export const bothSides = (publish: PublishRecord, subscription: SubscriptionRecord): RoleSite[] => [
  ...sitesOf('published', publish.stack.site),
  ...sitesOf('subscribed', subscription.stack.site),
];
