/** Whether thinned publishes pass a test: all of them, none, or `unknown` where their counts cannot tell. */
export type Verdict = 'all' | 'none' | 'unknown';

export const verdictOf = (passes: boolean): Verdict => (passes ? 'all' : 'none');

export function negated(verdict: Verdict): Verdict {
  return verdict === 'unknown' ? verdict : verdictOf(verdict === 'none');
}

export function everyOf(verdicts: readonly Verdict[]): Verdict {
  if (verdicts.includes('none')) return 'none';
  return verdicts.includes('unknown') ? 'unknown' : 'all';
}
