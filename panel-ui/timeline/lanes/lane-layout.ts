import { partitionPoint } from '../../../trace/store/by-time.ts';
import type { FrameLane, Lane, LaneRows } from './lane-index.ts';

export const RULER_HEIGHT = 16;
/** One publish, as a band, above its deliveries. */
export const LEVEL_HEIGHT = 20;
export const LANE_PADDING = 2;

/** `top` counts from the first lane. */
export interface PlacedLane {
  readonly lane: Lane | FrameLane;
  readonly top: number;
  readonly height: number;
  readonly levels: number;
}

/** With the number of lanes as `row`, the height of them all. */
export const laneTop = ({ levelsAbove }: LaneRows, row: number): number =>
  levelsAbove[row]! * LEVEL_HEIGHT + row * 2 * LANE_PADDING;

export function lanesInSight(rows: LaneRows, scrollTop: number, height: number): PlacedLane[] {
  const placed = [];
  const first = partitionPoint(rows.lanes, (_, row) => laneTop(rows, row + 1) <= scrollTop);
  for (let row = first; row < rows.lanes.length && laneTop(rows, row) < scrollTop + height; row++) {
    const top = laneTop(rows, row);
    placed.push({
      lane: rows.lanes[row]!,
      top,
      height: laneTop(rows, row + 1) - top,
      levels: rows.levelsAbove[row + 1]! - rows.levelsAbove[row]!,
    });
  }
  return placed;
}
