import type { PublishRecord, SubscriptionRecord } from '../../store/records.ts';
import { type Finding, type ProblemKind, SEVERITIES } from './problem.ts';

export interface Occurrence {
  readonly publish?: PublishRecord | undefined;
  readonly subscription?: SubscriptionRecord | undefined;
  /** What it adds to the count; 1 by default. */
  readonly count?: number;
  /** The first of the heaviest occurrences stands for its problem. */
  readonly weight?: number;
  readonly describe: (count: number) => Pick<Finding, 'message' | 'sites'>;
}

/** Which occurrences count. Rules still see the whole trace, so a narrow scope never invents a problem. */
export type Scope = (occurrence: Pick<Occurrence, 'publish' | 'subscription'>) => boolean;

interface Fold {
  readonly kind: ProblemKind;
  count: number;
  time: number;
  heaviest: Occurrence | undefined;
}

/** Folds the occurrences that share a key into one finding, and keeps only one of them. */
export class Findings {
  readonly #folds = new Map<string, Fold>();
  readonly #scope: Scope | undefined;

  constructor(scope?: Scope) {
    this.#scope = scope;
  }

  /** In the scope or not. */
  get total(): number {
    return this.#folds.size;
  }

  add(kind: ProblemKind, key: string, occurrence: Occurrence): void {
    const id = `${kind} ${key}`;
    let fold = this.#folds.get(id);
    if (!fold) this.#folds.set(id, (fold = { kind, count: 0, time: Infinity, heaviest: undefined }));
    if (this.#scope?.(occurrence) === false) return;
    const { publish, subscription, count = 1, weight = 0 } = occurrence;
    fold.count += count;
    fold.time = Math.min(fold.time, publish?.time ?? subscription!.subscribedAt);
    if (!fold.heaviest || weight > (fold.heaviest.weight ?? 0)) fold.heaviest = occurrence;
  }

  *describe(): Generator<void, Finding[]> {
    const findings: Finding[] = [];
    for (const [key, { kind, time, heaviest, count }] of this.#folds) {
      yield;
      if (!heaviest) continue;
      const { publish, subscription, describe } = heaviest;
      const event = (publish ?? subscription!).event.name;
      const severity = SEVERITIES[kind];
      findings.push({
        key,
        kind,
        severity,
        event,
        count: count || 1,
        time,
        publish,
        subscription,
        ...describe(count),
      });
    }
    return findings;
  }
}
