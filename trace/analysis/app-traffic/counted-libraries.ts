/** What a trace lacks because its recorder only counted libraries' own publishes. */
import type { ThinnedRunRecord, TraceSource } from '../../store/records.ts';

export const countsLibraries = ({ contexts }: TraceSource): boolean =>
  contexts.some((context) => context.countsLibraries);

export const libraryRunsOf = ({ thinnedRuns }: TraceSource): ThinnedRunRecord[] =>
  thinnedRuns.filter((run) => run.library);
