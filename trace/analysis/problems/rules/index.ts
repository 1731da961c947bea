import { collateralUnsubscribe } from './collateral-unsubscribe.ts';
import { cycle } from './cycle.ts';
import { failedUnsubscribe } from './failed-unsubscribe.ts';
import { lateSubscriber } from './late-subscriber.ts';
import { nameMismatch } from './name-mismatch.ts';
import { noSubscriber } from './no-subscriber.ts';
import { otherInstance } from './other-instance.ts';
import { race } from './race.ts';
import { slowSubscriber } from './slow-subscriber.ts';
import { storm } from './storm.ts';
import { subscriberError } from './subscriber-error.ts';
import { subscriptionLeak } from './subscription-leak.ts';
import { unreachedAncestor } from './unreached-ancestor.ts';

/** Gravest first, which is the order in which the problems of one severity are shown. */
export const RULES = [
  subscriberError,
  cycle,
  nameMismatch,
  lateSubscriber,
  failedUnsubscribe,
  collateralUnsubscribe,
  subscriptionLeak,
  slowSubscriber,
  storm,
  race,
  noSubscriber,
  otherInstance,
  unreachedAncestor,
];

export type ProblemKind = (typeof RULES)[number]['kind'];

export const PROBLEM_KINDS: readonly ProblemKind[] = [...new Set(RULES.map(({ kind }) => kind))];

/** That of the first rule of the kind. */
export const usualSeverity = (kind: ProblemKind) => RULES.find((rule) => rule.kind === kind)!.severity;
