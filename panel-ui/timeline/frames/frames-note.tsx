import { plural } from '../../../trace/text/format.ts';
import { useRevision } from '../../state/use-revision.ts';
import type { TimelineModel } from '../timeline-model.ts';

/** Says how many publishes the list leaves out for firing every frame, and brings them back. */
export function FramesNote({ model }: { model: TimelineModel }) {
  useRevision(model.state);
  const open = model.framesOpen.value;
  const count = model.foldedFrameCount;
  if (open ? model.frames.events.size === 0 : count === 0) return null;
  return (
    <p class="frames-note">
      <span class="clip">
        {open ? 'Every frame is listed.' : `${plural(count, 'publish', 'publishes')} of every frame folded.`}
      </span>{' '}
      <button type="button" class="link" onClick={() => (model.framesOpen.value = !open)}>
        {open ? 'Fold' : 'Show'}
      </button>
    </p>
  );
}
