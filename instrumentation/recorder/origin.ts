/** Only `followAsync` imports this. */
import { idsOf } from './keep-publish.ts';
import { recorder } from './recorder.ts';
import type { Origin } from './records.ts';

/** What work that is started now inherits. `recorder.inherited` gives it back when that work runs. */
export function currentOrigin(): Origin | undefined {
  const { running, interactions } = recorder;
  if (running) return { cause: idsOf(running) ?? running, interaction: running.publish.interaction };
  const inherited = recorder.inherited?.();
  if (inherited) return inherited;
  const interaction = interactions.current;
  return interaction && { interaction };
}
