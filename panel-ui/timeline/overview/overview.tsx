import { useRef } from 'preact/hooks';
import { useRevision } from '../../state/use-revision.ts';
import { formatDuration } from '../../../trace/text/format.ts';
import { drag } from '../../widgets/drag.ts';
import { Icon } from '../../widgets/icon.tsx';
import { useSize } from '../../widgets/use-size.ts';
import { navigateByWheel } from '../navigate.ts';
import { pan, spanOf, TimeScale } from '../time-scale.ts';
import type { TimelineModel } from '../timeline-model.ts';
import { useCanvas } from '../use-canvas.ts';
import { drawOverview } from './draw-overview.ts';

const GRIP_PX = 7;
const CURSORS = { start: 'ew-resize', end: 'ew-resize', inside: 'grab', outside: 'text' };

/** The whole trace as a strip of traffic density. Dragging selects a time range. */
export function Overview({ model }: { model: TimelineModel }) {
  const { state, visible } = model;
  useRevision(state);
  const strip = useRef<HTMLDivElement>(null);
  const size = useSize(strip);
  const scale = new TimeScale(model.bounds, size.width);
  const selected = state.selected.value;
  const range = state.range.value;
  const following = state.following.value;
  const canvas = useCanvas(state, size, (context, palette) =>
    drawOverview(context, palette, {
      scale,
      height: size.height,
      origin: state.origin,
      publishes: state.view.publishes,
      runs: state.view.thinnedRuns,
      errors: model.index.errors,
      visible,
      selected,
    }),
  );

  const partAt = (px: number): keyof typeof CURSORS => {
    const [left, right] = [scale.toPx(visible.start), scale.toPx(visible.end)];
    if (!range || px < left - GRIP_PX || px > right + GRIP_PX) return 'outside';
    return px <= left + 1 ? 'start' : px >= right - 1 ? 'end' : 'inside';
  };
  const onPointerDown = (event: PointerEvent) => {
    const { offsetX } = event;
    const part = partAt(offsetX);
    const fixed = part === 'start' ? visible.end : part === 'end' ? visible.start : scale.toTime(offsetX);
    drag(event, {
      move(dx) {
        if (part === 'inside') return model.show(pan(visible, dx * scale.msPerPx));
        const moving = scale.toTime(Math.min(size.width, Math.max(0, offsetX + dx)));
        model.show({ start: Math.min(fixed, moving), end: Math.max(fixed, moving) });
      },
      click() {
        if (range && part === 'outside') model.show(pan(range, fixed - range.start - spanOf(range) / 2));
      },
    });
  };
  const onWheel = (event: WheelEvent) => {
    const anchor = (scale.toTime(event.offsetX) - visible.start) / spanOf(visible);
    navigateByWheel(model, event, Math.min(1, Math.max(0, anchor)), size.width);
  };

  return (
    <div class="overview">
      <div class="overview-side">
        <button
          type="button"
          class="tool"
          aria-pressed={following}
          title={following ? 'Stop following new publishes' : 'Show the whole trace and follow new publishes'}
          onClick={() => (following ? (state.following.value = false) : state.follow())}
        >
          <Icon name="follow" />
          <span>{state.live ? 'Follow' : 'Show all'}</span>
        </button>
        {range && (
          <span class="muted clip" title="The selected time range">
            {formatDuration(spanOf(range))}
          </span>
        )}
      </div>
      <div ref={strip} class="overview-strip">
        <canvas
          ref={canvas}
          role="img"
          aria-label="Overview of traffic"
          title="Drag to select a time range. Double-click to show the whole trace."
          onPointerDown={onPointerDown}
          onPointerMove={(event) => (event.currentTarget.style.cursor = CURSORS[partAt(event.offsetX)])}
          onDblClick={() => state.follow()}
          onWheel={onWheel}
        />
      </div>
    </div>
  );
}
