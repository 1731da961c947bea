import type { Channel } from './channels.ts';
import type { Occurrence } from './findings.ts';
import type { Severity } from './problem.ts';
import type { TraceIndex } from './trace-index.ts';
import type { Work } from './work.ts';

/** One way to find a problem. No rule sees what another reports, so they can be checked in any order. */
export interface Rule<Kind extends string = string> {
  /** The name in `summary` and for `--fail-on`. Several rules may find one kind. */
  readonly kind: Kind;
  /** What is wrong, in a few words. */
  readonly title: string;
  /** An occurrence may give its own. */
  readonly severity: Severity;
  /** How it is usually mended, in one short sentence. A description may give its own. */
  readonly remedy: string;
  /** Called afresh for each scan. It returns its long loops as `forEach`, and the engine goes through them. */
  readonly check: (trace: TraceIndex, reporter: Reporter) => Work;
}

export interface Reporter {
  /** Occurrences with the same key are counted as one problem. */
  readonly report: (key: string, occurrence: Occurrence) => void;
  /** Says that this rule has found why the channel's publishes reach nobody. */
  readonly explain: (channel: Channel) => void;
  /** The engine does this work last, and drops it if any other rule explains the channel. */
  readonly unlessExplained: (channel: Channel, work: Work) => void;
}

/** Keeps the kind as a literal type, from which `ProblemKind` is made. */
export const defineRule = <Kind extends string>(rule: Rule<Kind>): Rule<Kind> => rule;
