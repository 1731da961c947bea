import type { PublishRecord, SubscriptionRecord, ThinnedRunRecord } from '../../store/records.ts';
import { problemIdentity } from './problem-identity.ts';
import { type Finding, type Severity, SEVERITY_RANKS } from './problem.ts';
import type { Rule } from './rule.ts';
import type { ProblemKind } from './rules/index.ts';
import { forEach, type Work } from './work.ts';

export interface Description extends Pick<Finding, 'message' | 'sites'> {
  /** Its rule's by default. */
  readonly remedy?: string | undefined;
}

export interface Occurrence {
  readonly publish?: PublishRecord | undefined;
  readonly subscription?: SubscriptionRecord | undefined;
  /** It lies among these thinned publishes, and `publish` is only a kept one like them. */
  readonly run?: ThinnedRunRecord | undefined;
  /** What it adds to the count; 1 by default. */
  readonly count?: number;
  /** Its rule's by default. */
  readonly severity?: Severity | undefined;
  /** Of the gravest occurrences, the first of the heaviest stands for its problem. */
  readonly weight?: number;
  /** `thinned` is the part of the count that was thinned. */
  readonly describe: (count: number, thinned: number) => Description;
}

/** Which occurrences count. Rules still see the whole trace, so a narrow scope never invents a problem. */
export type Scope = (occurrence: Place) => boolean;

type Place = Pick<Occurrence, 'publish' | 'subscription' | 'run'>;

const timeOf = ({ publish, subscription, run }: Place): number =>
  run?.start ?? publish?.time ?? subscription!.subscribedAt;

/** The occurrences that share a key. */
interface Group {
  readonly rule: Rule<ProblemKind>;
  count: number;
  thinned: number;
  time: number;
  heaviest?: Occurrence;
  /** The heaviest that concerns the app, in the scope or not. */
  heaviestOfAll?: Occurrence;
}

const severityOf = (rule: Rule, occurrence: Occurrence): Severity => occurrence.severity ?? rule.severity;

function outweighs(rule: Rule, one: Occurrence, other: Occurrence | undefined): boolean {
  if (!other) return true;
  const graver = SEVERITY_RANKS[severityOf(rule, other)] - SEVERITY_RANKS[severityOf(rule, one)];
  return graver === 0 ? (one.weight ?? 0) > (other.weight ?? 0) : graver > 0;
}

/** Folds the occurrences that share a key into one finding, and keeps only one of them. */
export class Findings {
  /** Those in the scope. `describe` fills this and the next two. */
  readonly inScope: Finding[] = [];
  /** One for each problem, in the scope or not, apart from those set aside. */
  readonly identities: string[] = [];
  setAside = 0;
  readonly #groups = new Map<string, Group>();
  readonly #scope: Scope | undefined;
  readonly #concernsApp: Scope | undefined;

  /** What `concernsApp` refuses is set aside as a library's own, unless it is an error. */
  constructor(scope?: Scope, concernsApp?: Scope) {
    this.#scope = scope;
    this.#concernsApp = concernsApp;
  }

  add(rule: Rule<ProblemKind>, key: string, occurrence: Occurrence): void {
    const id = `${rule.kind} ${key}`;
    let group = this.#groups.get(id);
    if (!group) this.#groups.set(id, (group = { rule, count: 0, thinned: 0, time: Infinity }));
    if (severityOf(rule, occurrence) !== 'error' && this.#concernsApp?.(occurrence) === false) return;
    if (outweighs(rule, occurrence, group.heaviestOfAll)) group.heaviestOfAll = occurrence;
    if (this.#scope?.(occurrence) === false) return;
    const { run, count = 1 } = occurrence;
    group.count += count;
    if (run) group.thinned += count;
    group.time = Math.min(group.time, timeOf(occurrence));
    if (outweighs(rule, occurrence, group.heaviest)) group.heaviest = occurrence;
  }

  describe(): Work {
    return forEach(this.#groups, ([key, { rule, time, heaviest, heaviestOfAll, count, thinned }]) => {
      if (!heaviestOfAll) {
        this.setAside++;
        return;
      }
      const { kind, title } = rule;
      const identity = problemIdentity(kind, heaviestOfAll, heaviestOfAll.describe(1, 0).sites);
      this.identities.push(identity);
      if (!heaviest) return;
      const { publish, subscription, run, describe } = heaviest;
      const event = (publish ?? run ?? subscription!).event.name;
      const severity = severityOf(rule, heaviest);
      const { message, sites, remedy = rule.remedy } = describe(count, thinned);
      this.inScope.push({
        key,
        identity,
        kind,
        title,
        severity,
        event,
        count: count || 1,
        time,
        publish,
        subscription,
        message,
        remedy,
        sites,
      });
    });
  }
}
