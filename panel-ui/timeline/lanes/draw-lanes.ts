import type { PublishRecord } from '../../../trace/store/records.ts';
import { extentOf } from '../../../trace/analysis/publish-times.ts';
import { drawFrameLane } from '../frames/draw-frame-lane.ts';
import type { TimeScale } from '../time-scale.ts';
import type { Palette } from '../use-canvas.ts';
import { drawCauseArrows } from './cause-arrows.ts';
import { drawThinned } from './draw-thinned.ts';
import { FlamePainter, MIN_FLAME_PX } from './flame-painter.ts';
import { flameLevelsOf, isFrameLane, tierLimit, type Lane, type LaneRows } from './lane-index.ts';
import { LANE_PADDING, laneTop, LEVEL_HEIGHT, RULER_HEIGHT, type PlacedLane } from './lane-layout.ts';
import type { Mark } from './marks.ts';

export interface LanesScene {
  readonly scale: TimeScale;
  readonly height: number;
  readonly origin: number;
  readonly scrollTop: number;
  readonly rows: LaneRows;
  readonly lanes: readonly PlacedLane[];
  readonly selected: PublishRecord | null;
}

/** Returns what it drew, for the pointer to pick from. */
export function drawLanes(context: CanvasRenderingContext2D, palette: Palette, scene: LanesScene): Mark[] {
  const { scale, height, selected } = scene;
  const ticks = scale.ticks(scene.origin);
  context.fillStyle = palette.grid;
  for (const { px } of ticks) context.fillRect(Math.floor(px), 0, 1, height);
  context.fillRect(0, RULER_HEIGHT - 1, scale.width, 1);
  context.fillStyle = palette['text-muted'];
  for (const { px, label } of ticks) {
    if (px + 4 + context.measureText(label).width < scale.width)
      context.fillText(label, px + 4, RULER_HEIGHT / 2);
  }

  context.beginPath();
  context.rect(0, RULER_HEIGHT, scale.width, height);
  context.clip();
  const painter = new FlamePainter(context, palette, scale);
  for (const placed of scene.lanes) {
    const { lane, top, height: laneHeight } = placed;
    const y = RULER_HEIGHT + top - scene.scrollTop;
    context.fillStyle = palette.grid;
    context.fillRect(0, y + laneHeight - 1, scale.width, 1);
    if (isFrameLane(lane)) {
      drawFrameLane(context, palette, scale, lane, y + LANE_PADDING);
      for (const member of lane.members) drawErrors(painter, scale, member, y + LANE_PADDING);
      if (selected && scene.rows.lanes[scene.rows.rowOf.get(selected.event) ?? -1] === lane) {
        outline(context, palette, scale, selected, y + LANE_PADDING);
      }
      continue;
    }
    if (lane.thinned > 0) drawThinned(context, palette, scale, lane.runs, y + LANE_PADDING);
    drawLane(painter, scale, lane, placed.levels, y + LANE_PADDING);
    if (selected?.event === lane.event) outline(context, palette, scale, selected, y + LANE_PADDING);
  }
  painter.finish();
  if (selected) {
    drawCauseArrows(context, palette, scale, selected, (event) => {
      const row = scene.rows.rowOf.get(event);
      if (row === undefined) return undefined;
      return RULER_HEIGHT + laneTop(scene.rows, row) - scene.scrollTop + LANE_PADDING + LEVEL_HEIGHT / 2;
    });
  }
  return painter.marks;
}

function drawLane(painter: FlamePainter, scale: TimeScale, lane: Lane, levels: number, top: number): void {
  const flameLevels = Math.min(levels, flameLevelsOf(lane, scale));
  painter.ticks(lane.all, top);
  for (const [tier, publishes] of [...lane.tiers].sort(([a], [b]) => a - b)) {
    if (tierLimit(tier) < MIN_FLAME_PX * scale.msPerPx) continue;
    const flame = (publish: PublishRecord, px: number) => {
      const widthPx = extentOf(publish) / scale.msPerPx;
      if (widthPx >= MIN_FLAME_PX && px + widthPx >= 0) painter.flame(publish, top, flameLevels);
    };
    publishes.eachColumn(scale, flame, tierLimit(tier));
  }
  painter.promises(top, levels > flameLevels ? top + flameLevels * LEVEL_HEIGHT : undefined);
  drawErrors(painter, scale, lane, top);
}

function drawErrors(painter: FlamePainter, scale: TimeScale, lane: Lane, top: number): void {
  lane.errors.eachColumn(scale, (publish, px) => painter.error(publish, px, top));
}

function outline(
  context: CanvasRenderingContext2D,
  palette: Palette,
  scale: TimeScale,
  publish: PublishRecord,
  top: number,
): void {
  const left = Math.floor(Math.max(-10, scale.toPx(publish.time)));
  const right = Math.floor(Math.min(scale.width + 10, scale.toPx(publish.time + extentOf(publish))));
  if (right < left) return;
  context.strokeStyle = palette.text;
  context.beginPath();
  context.roundRect(left - 3.5, top - 1.5, right - left + 7, LEVEL_HEIGHT + 1, 2);
  context.stroke();
}
