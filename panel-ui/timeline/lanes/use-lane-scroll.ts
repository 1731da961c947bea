import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { PublishRecord } from '../../../trace/store/records.ts';
import { isFrameLane, type LaneRows } from './lane-index.ts';
import { lanesInSight, laneTop, RULER_HEIGHT } from './lane-layout.ts';

interface LanesFrame {
  readonly rows: LaneRows;
  readonly height: number;
  readonly selected: PublishRecord | null;
  readonly pointer: MouseEvent | null;
}

/**
 * Brings the lane of a new selection into sight. Lanes change height with the time range, and then the one under the
 * pointer, or else the first in sight, holds still. Returns the scroll position and the handler that tracks it.
 */
export function useLaneScroll(
  scroller: RefObject<HTMLElement | null>,
  frame: LanesFrame,
): [scrollTop: number, onScroll: () => void] {
  const [scrollTop, setScrollTop] = useState(0);
  const last = useRef(frame);
  const { rows, height, selected, pointer } = frame;
  const onScroll = () => setScrollTop(scroller.current!.scrollTop);

  useLayoutEffect(() => {
    const element = scroller.current!;
    const before = last.current;
    last.current = frame;
    if (height === 0) return;
    // Not the element's own position, which the browser has already cut short if the lanes shrank.
    let top = scrollTop;
    const y = pointer ? Math.max(0, pointer.clientY - element.getBoundingClientRect().top - RULER_HEIGHT) : 0;
    const [held] = lanesInSight(before.rows, scrollTop + y, 1);
    const heldRow = held && !isFrameLane(held.lane) ? rows.rowOf.get(held.lane.event) : undefined;
    if (held && heldRow !== undefined && scrollTop + y > 0) top += laneTop(rows, heldRow) - held.top;

    const row = selected ? rows.rowOf.get(selected.event) : undefined;
    const wasInSight = lanesInSight(before.rows, scrollTop, height - RULER_HEIGHT).some(
      ({ lane }) => !isFrameLane(lane) && lane.event === selected?.event,
    );
    if (
      row !== undefined &&
      !pointer &&
      (wasInSight || selected !== before.selected || height !== before.height)
    ) {
      top = Math.min(laneTop(rows, row), Math.max(top, laneTop(rows, row + 1) + RULER_HEIGHT - height));
    }
    if (top === scrollTop) return;
    element.scrollTop = top;
    onScroll();
  }, [rows, height, selected]);

  return [scrollTop, onScroll];
}
