import type { TraceSource } from '../../store/records.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { append } from './append.ts';
import { type Channel, microseconds } from './channels.ts';
import { Findings, type Scope } from './findings.ts';
import { type Finding, type Problem, SEVERITY_RANKS } from './problem.ts';
import type { Rule } from './rule.ts';
import { PROBLEM_KINDS, type ProblemKind, RULES } from './rules/index.ts';
import { isLibrarysSlowness } from './rules/slow-subscriber.ts';
import { TraceIndex } from './trace-index.ts';
import { forEach, inSteps, type Work } from './work.ts';

export type { Problem } from './problem.ts';
export { PROBLEM_KINDS, type ProblemKind } from './rules/index.ts';

export interface ScanResult {
  /** Those in the scope, gravest first. */
  readonly findings: readonly Finding[];
  /** How many the whole trace has, apart from those set aside. */
  readonly total: number;
  /** The identity of each of those, in no particular order. */
  readonly identities: readonly string[];
  /** How many were set aside as a library's own. */
  readonly setAside: number;
}

/** Checks the whole trace in small steps, for a caller that must not block. The store may change between steps. */
export function* scanProblems(
  source: TraceSource,
  scope?: Scope,
  concernsApp?: Scope,
  rules: readonly Rule<ProblemKind>[] = RULES,
): Generator<void, ScanResult> {
  const trace = new TraceIndex(source);
  const findings = new Findings(scope, concernsApp);
  yield;
  yield* inSteps([trace.build(), checkRules(rules, trace, findings), findings.describe()]);
  const { inScope, identities, setAside } = findings;
  return { findings: inScope.sort(bySeverity), total: identities.length, identities, setAside };
}

/** What may be only a symptom waits until every rule has had its say, so the order of the rules does not matter. */
function checkRules(rules: readonly Rule<ProblemKind>[], trace: TraceIndex, findings: Findings): Work {
  const explainers = new Map<Channel, Rule[]>();
  const symptoms: { rule: Rule; channel: Channel; work: Work }[] = [];
  return [
    forEach(rules, (rule) =>
      rule.check(trace, {
        report: (key, occurrence) => findings.add(rule, key, occurrence),
        explain(channel) {
          if (!explainers.get(channel)?.includes(rule)) append(explainers, channel, rule);
        },
        unlessExplained: (channel, work) => symptoms.push({ rule, channel, work }),
      }),
    ),
    forEach(symptoms, ({ rule, channel, work }) =>
      explainers.get(channel)?.some((other) => other !== rule) ? undefined : work,
    ),
  ];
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
