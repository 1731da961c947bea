import type { TraceSource } from '../../store/records.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { type Block, cutIntoBlocks } from '../blocks/blocks.ts';
import { Channels, microseconds } from './channels.ts';
import { Findings, type Scope } from './findings.ts';
import { type Finding, type Problem, PROBLEM_KINDS, SEVERITY_RANKS } from './problem.ts';
import type { Rule, Scan } from './rule.ts';
import { collateralUnsubscribe } from './rules/collateral-unsubscribe.ts';
import { cycle } from './rules/cycle.ts';
import { failedUnsubscribe } from './rules/failed-unsubscribe.ts';
import { lateSubscriber } from './rules/late-subscriber.ts';
import { nameMismatch } from './rules/name-mismatch.ts';
import { noSubscriber } from './rules/no-subscriber.ts';
import { otherInstance } from './rules/other-instance.ts';
import { race } from './rules/race.ts';
import { isLibrarysSlowness, slowSubscriber } from './rules/slow-subscriber.ts';
import { storm } from './rules/storm.ts';
import { subscriberError } from './rules/subscriber-error.ts';
import { subscriptionLeak } from './rules/subscription-leak.ts';
import { unreachedAncestor } from './rules/unreached-ancestor.ts';

export { type Problem, PROBLEM_KINDS, type ProblemKind } from './problem.ts';

/** A rule that names a cause comes before those that would report its symptoms. */
const RULES: readonly Rule[] = [
  cycle,
  subscriberError,
  unreachedAncestor,
  failedUnsubscribe,
  collateralUnsubscribe,
  lateSubscriber,
  nameMismatch,
  otherInstance,
  noSubscriber,
  subscriptionLeak,
  slowSubscriber,
  storm,
  race,
];

export interface ScanResult {
  /** Those in the scope, gravest first. */
  readonly findings: readonly Finding[];
  /** How many the whole trace has, apart from those set aside. */
  readonly total: number;
  /** The identity of each of those. */
  readonly identities: readonly string[];
  /** How many were set aside as a library's own. */
  readonly setAside: number;
}

/**
 * The analysis in small steps, for a caller that must not block. The store may change between steps. Given the blocks
 * of a `LiveBlocks` and the same scopes as before, it reads only the publishes of the blocks that are new.
 */
export function* scanProblems(
  source: TraceSource,
  scope?: Scope,
  concernsApp?: Scope,
  blocks: readonly Block[] = cutIntoBlocks(source.publishes),
): Generator<void, ScanResult> {
  const channels = new Channels(source, blocks);
  const scan: Scan = {
    channels,
    failures: source.failedUnsubscribes.slice(),
    findings: new Findings(scope, concernsApp),
    explained: new Set(),
    cycling: new Set(),
    unremoved: new Set(),
  };
  yield* channels.build();
  for (const rule of RULES) yield* rule(scan);
  const findings = yield* scan.findings.describe();
  return {
    findings: findings.sort(bySeverity),
    total: scan.findings.total,
    identities: scan.findings.identities,
    setAside: scan.findings.setAside,
  };
}

/** The problems of a trace as plain JSON, gravest first. */
export function findProblems(source: TraceSource): Problem[] {
  return runToEnd(scanProblems(source)).findings.map(
    ({ kind, severity, event, message, remedy, count, sites }) => ({
      kind,
      severity,
      event,
      message,
      remedy,
      count,
      sites: sites.map(({ role, site: { name, file, line, column, mapped, code } }) => ({
        role,
        name,
        file,
        line,
        column,
        mapped,
        ...(line === 0 && { code }),
      })),
    }),
  );
}

const bySeverity = (a: Finding, b: Finding): number =>
  SEVERITY_RANKS[a.severity] - SEVERITY_RANKS[b.severity] ||
  Number(isLibrarysSlowness(a)) - Number(isLibrarysSlowness(b)) ||
  PROBLEM_KINDS.indexOf(a.kind) - PROBLEM_KINDS.indexOf(b.kind) ||
  microseconds(a.time) - microseconds(b.time) ||
  Number(a.message > b.message) - Number(a.message < b.message);
