import type { TraceSource } from '../../trace/store/records.ts';
import { publishCount } from '../../trace/store/thinned-runs.ts';
import type { Recording } from '../../trace/wire/recording.ts';

export type EmptyReason =
  | 'filtered'
  | 'file'
  | 'orphaned'
  | 'unreachable'
  | 'paused'
  | 'waiting'
  | 'disconnected'
  | 'disabled'
  | 'quiet';

/** Why no publish is on show: the obstacle that the user has to remove first. */
export function emptyReason(
  source: Pick<TraceSource, 'publishes' | 'thinned' | 'contexts'>,
  recording: Pick<Recording, 'status' | 'paused'> | undefined,
): EmptyReason {
  if (publishCount(source) > 0) return 'filtered';
  if (!recording) return 'file';
  if (recording.status !== 'connected') return recording.status;
  if (recording.paused) return 'paused';
  const { contexts } = source;
  return contexts.length > 0 && contexts.every(({ enabled }) => !enabled) ? 'disabled' : 'quiet';
}
