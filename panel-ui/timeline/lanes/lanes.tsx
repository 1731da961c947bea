import { useRef, useState } from 'preact/hooks';
import { useRevision } from '../../state/use-revision.ts';
import { drag } from '../../widgets/drag.ts';
import { useSize } from '../../widgets/use-size.ts';
import { FrameLaneLabel } from '../frames/frame-lane-label.tsx';
import { InteractionLane } from '../interactions/interaction-lane.tsx';
import { navigateByKey, navigateByWheel, selectionAnchor } from '../navigate.ts';
import { pan, TimeScale } from '../time-scale.ts';
import type { TimelineModel } from '../timeline-model.ts';
import { useCanvas } from '../use-canvas.ts';
import { drawLanes } from './draw-lanes.ts';
import { isFrameLane } from './lane-index.ts';
import { LaneLabel } from './lane-label.tsx';
import { lanesInSight, laneTop, RULER_HEIGHT } from './lane-layout.ts';
import { MarkTooltip } from './mark-tooltip.tsx';
import { markAt, type Mark } from './marks.ts';
import { useLaneScroll } from './use-lane-scroll.ts';

/** A lane for each event. The labels scroll, and the canvas stays put and draws the lanes beside them. */
export function Lanes({ model, labelWidth }: { model: TimelineModel; labelWidth: number }) {
  const { state, visible } = model;
  useRevision(state);
  const scroller = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const marks = useRef<Mark[]>([]);
  const { height } = useSize(scroller);
  const { width } = useSize(plot);
  const [pointer, setPointer] = useState<PointerEvent | null>(null);
  const [hovered, setHovered] = useState<Mark | undefined>(undefined);
  const selected = state.selected.value;
  const scale = new TimeScale(visible, width);
  const rows = model.index.rowsAt(scale, { events: model.frames.events, open: model.framesOpen.value });
  const [scrollTop, onScroll] = useLaneScroll(scroller, { rows, height, selected, pointer });
  const lanes = lanesInSight(rows, scrollTop, height);

  const xOf = (event: MouseEvent) => event.clientX - plot.current!.getBoundingClientRect().left;
  const pick = (event: MouseEvent) => {
    const y = event.clientY - scroller.current!.getBoundingClientRect().top;
    return y < RULER_HEIGHT ? undefined : markAt(marks.current, xOf(event), y);
  };
  const canvas = useCanvas(state, { width, height }, (context, palette) => {
    marks.current = drawLanes(context, palette, {
      scale,
      height,
      origin: state.origin,
      scrollTop,
      rows,
      lanes,
      selected,
    });
    // The marks also move under a pointer that holds still.
    const mark = pointer ? pick(pointer) : undefined;
    if (mark?.publish !== hovered?.publish || mark?.delivery !== hovered?.delivery) setHovered(mark);
  });

  const onPointerDown = (event: PointerEvent) => {
    const mark = pick(event);
    let scrolled = 0;
    drag(event, {
      move(dx, dy) {
        model.show(pan(visible, -dx * scale.msPerPx));
        // By steps, since a pan can change the heights of the lanes.
        scroller.current!.scrollTop -= Math.round(dy) - scrolled;
        scrolled = Math.round(dy);
      },
      click: () => mark && state.select(mark.publish),
    });
  };
  const onWheel = (event: WheelEvent) => {
    if (!event.shiftKey) return navigateByWheel(model, event, xOf(event) / width, width);
    event.preventDefault();
    scroller.current!.scrollTop += event.deltaY || event.deltaX;
  };

  return (
    <>
      <InteractionLane model={model} scale={scale} />
      <div
        ref={scroller}
        class="lanes"
        role="group"
        aria-label="Event lanes"
        aria-description="W and S zoom, A and D pan, 0 shows the whole trace. The list below has the same publishes, but for thinned ones."
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={(event) =>
          navigateByKey(model, event, pointer ? xOf(pointer) / width : selectionAnchor(model))
        }
      >
        <div class="lane-labels" style={{ height: `${RULER_HEIGHT + laneTop(rows, rows.lanes.length)}px` }}>
          <Legend />
          <ul aria-label="Events">
            {lanes.map((placed) =>
              isFrameLane(placed.lane) ? (
                <FrameLaneLabel key="frames" model={model} lane={placed.lane} placed={placed} />
              ) : (
                <LaneLabel
                  key={placed.lane.event.id}
                  model={model}
                  lane={placed.lane}
                  placed={placed}
                  width={labelWidth}
                />
              ),
            )}
          </ul>
        </div>
        <div ref={plot} class="lane-plot">
          <canvas
            ref={canvas}
            role="img"
            aria-label="Publishes and deliveries over time"
            style={{ height: `${height}px`, cursor: hovered ? 'pointer' : undefined }}
            onPointerDown={onPointerDown}
            onPointerMove={(event) => setPointer(event.buttons ? null : event)}
            onPointerLeave={() => setPointer(null)}
            onDblClick={() => state.selected.value && model.zoomTo(state.selected.value)}
            onWheel={onWheel}
          />
        </div>
      </div>
      {pointer && hovered && (
        <MarkTooltip mark={hovered} origin={state.origin} x={pointer.clientX} y={pointer.clientY} />
      )}
    </>
  );
}

function Legend() {
  return (
    <div class="lane-legend" aria-hidden="true">
      <span data-kind="work" title="A subscriber's synchronous call">
        work
      </span>
      <span data-kind="wait" title="From the publish until a scheduled subscriber starts">
        wait
      </span>
      <span data-kind="async" title="Until the promise that a subscriber returned settles">
        async
      </span>
    </div>
  );
}
