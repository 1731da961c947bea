import { formatCount, plural } from '../../../trace/text/format.ts';
import type { FrameLane } from '../lanes/lane-index.ts';
import { RULER_HEIGHT, type PlacedLane } from '../lanes/lane-layout.ts';
import type { TimelineModel } from '../timeline-model.ts';

export function FrameLaneLabel({
  model,
  lane: { members, open },
  placed: { top, height },
}: {
  model: TimelineModel;
  lane: FrameLane;
  placed: PlacedLane;
}) {
  const count = members.reduce((sum, { all, thinned }) => sum + all.size + thinned, 0);
  const events = plural(members.length, 'event');
  return (
    <li class="frame-lane" style={{ top: `${RULER_HEIGHT + top}px`, height: `${height}px` }}>
      <button
        type="button"
        class="disclosure clip"
        aria-expanded={open}
        title={`${events} that fire every frame. Click to ${open ? 'fold' : 'show'} their lanes and rows.`}
        onClick={() => (model.framesOpen.value = !open)}
      >
        Every frame · {events}
      </button>{' '}
      <span class="lane-count">{formatCount(count)}</span>
    </li>
  );
}
