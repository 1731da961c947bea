import type { PublishRecord, SubscriptionRecord, ThinnedRunRecord } from '../../store/records.ts';
import { type Premise, serialOf } from '../blocks/memo.ts';
import { problemIdentity } from './problem-identity.ts';
import {
  type Finding,
  type ProblemKind,
  REMEDIES,
  SEVERITIES,
  type Severity,
  SEVERITY_RANKS,
} from './problem.ts';

export interface Description extends Pick<Finding, 'message' | 'sites'> {
  /** Its kind's by default. */
  readonly remedy?: string | undefined;
}

export interface Occurrence {
  readonly publish?: PublishRecord | undefined;
  readonly subscription?: SubscriptionRecord | undefined;
  /** It lies among these thinned publishes, and `publish` is only a kept one like them. */
  readonly run?: ThinnedRunRecord | undefined;
  /** What it adds to the count; 1 by default. */
  readonly count?: number;
  /** Its kind's by default. */
  readonly severity?: Severity | undefined;
  /** Of the gravest occurrences, the first of the heaviest stands for its problem. */
  readonly weight?: number;
  /** `thinned` is the part of the count that came from runs. */
  readonly describe: (count: number, thinned: number) => Description;
}

/** Which occurrences count. Rules still see the whole trace, so a narrow scope never invents a problem. */
export type Scope = (occurrence: Place) => boolean;

type Place = Pick<Occurrence, 'publish' | 'subscription' | 'run'>;

export const timeOf = ({ publish, subscription, run }: Place): number =>
  run?.start ?? publish?.time ?? subscription!.subscribedAt;

interface Fold {
  readonly kind: ProblemKind;
  count: number;
  thinned: number;
  time: number;
  heaviest: Occurrence | undefined;
  /** The heaviest that concerns the app, in the scope or not. */
  heaviestOfAll: Occurrence | undefined;
}

const severityOf = (kind: ProblemKind, occurrence: Occurrence): Severity =>
  occurrence.severity ?? SEVERITIES[kind];

function outweighs(kind: ProblemKind, one: Occurrence, other: Occurrence): boolean {
  const graver = SEVERITY_RANKS[severityOf(kind, other)] - SEVERITY_RANKS[severityOf(kind, one)];
  return graver === 0 ? (one.weight ?? 0) > (other.weight ?? 0) : graver > 0;
}

/** Folds the occurrences that share a key into one finding, and keeps only one of them. */
export class Findings {
  /** What `standingOf` rests on. */
  readonly premise: Premise;
  readonly #folds = new Map<string, Fold>();
  readonly #scope: Scope | undefined;
  readonly #concernsApp: Scope | undefined;
  readonly #identities: string[] = [];
  #total = 0;

  /** What `concernsApp` refuses is set aside as a library's own, unless it is an error. */
  constructor(scope?: Scope, concernsApp?: Scope) {
    this.#scope = scope;
    this.#concernsApp = concernsApp;
    this.premise = [scope && serialOf(scope), concernsApp && serialOf(concernsApp)];
  }

  /** In the scope or not, but without those set aside. */
  get total(): number {
    return this.#total;
  }

  /** One for each of `total`, once they are described. */
  get identities(): readonly string[] {
    return this.#identities;
  }

  get setAside(): number {
    return this.#folds.size - this.#total;
  }

  /** A small number, equal for occurrences that both scopes treat alike. */
  standingOf(place: Place): number {
    return (this.#scope?.(place) === false ? 1 : 0) + (this.#concernsApp?.(place) === false ? 2 : 0);
  }

  add(kind: ProblemKind, key: string, occurrence: Occurrence): void {
    const id = `${kind} ${key}`;
    let fold = this.#folds.get(id);
    if (!fold)
      this.#folds.set(
        id,
        (fold = {
          kind,
          count: 0,
          thinned: 0,
          time: Infinity,
          heaviest: undefined,
          heaviestOfAll: undefined,
        }),
      );
    if (severityOf(kind, occurrence) !== 'error' && this.#concernsApp?.(occurrence) === false) return;
    if (!fold.heaviestOfAll) this.#total++;
    if (!fold.heaviestOfAll || outweighs(kind, occurrence, fold.heaviestOfAll))
      fold.heaviestOfAll = occurrence;
    if (this.#scope?.(occurrence) === false) return;
    const { run, count = 1 } = occurrence;
    fold.count += count;
    if (run) fold.thinned += count;
    fold.time = Math.min(fold.time, timeOf(occurrence));
    if (!fold.heaviest || outweighs(kind, occurrence, fold.heaviest)) fold.heaviest = occurrence;
  }

  *describe(): Generator<void, Finding[]> {
    const findings: Finding[] = [];
    for (const [key, { kind, time, heaviest, heaviestOfAll, count, thinned }] of this.#folds) {
      yield;
      if (!heaviestOfAll) continue;
      const identity = problemIdentity(kind, heaviestOfAll, heaviestOfAll.describe(1, 0).sites);
      this.#identities.push(identity);
      if (!heaviest) continue;
      const { publish, subscription, run, describe } = heaviest;
      const event = (publish ?? run ?? subscription!).event.name;
      const severity = severityOf(kind, heaviest);
      const { message, sites, remedy = REMEDIES[kind] } = describe(count, thinned);
      findings.push({
        key,
        identity,
        kind,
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
    }
    return findings;
  }
}
