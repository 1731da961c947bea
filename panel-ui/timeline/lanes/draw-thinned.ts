import type { ThinnedRunRecord } from '../../../trace/store/records.ts';
import { thinnedDensity } from '../thinned-density.ts';
import type { TimeScale } from '../time-scale.ts';
import type { Palette } from '../use-canvas.ts';
import { LEVEL_HEIGHT } from './lane-layout.ts';

const COLUMN_PX = 2;
const STRIPE_PX = 6;
const HEIGHT = LEVEL_HEIGHT - 2;

/** A hatched band where a lane's publishes were thinned, for the kept ones to be drawn over. */
export function drawThinned(
  context: CanvasRenderingContext2D,
  palette: Palette,
  scale: TimeScale,
  runs: Iterable<ThinnedRunRecord>,
  top: number,
): void {
  context.save();
  context.beginPath();
  thinnedDensity(runs, scale, COLUMN_PX).forEach((count, column) => {
    if (count > 0) context.rect(column * COLUMN_PX, top, COLUMN_PX, HEIGHT);
  });
  context.fillStyle = context.strokeStyle = palette.publish;
  context.globalAlpha = 0.12;
  context.fill();
  context.clip();
  context.globalAlpha = 0.5;
  context.beginPath();
  for (let x = -HEIGHT; x < scale.width; x += STRIPE_PX) {
    context.moveTo(x, top + HEIGHT);
    context.lineTo(x + HEIGHT, top);
  }
  context.stroke();
  context.restore();
}
