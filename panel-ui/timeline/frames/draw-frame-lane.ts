import type { FrameLane } from '../lanes/lane-index.ts';
import { thinnedDensity } from '../thinned-density.ts';
import type { TimeScale } from '../time-scale.ts';
import type { Palette } from '../use-canvas.ts';

const COLUMN_PX = 3;
const BAND_TOP = 7;
const BAND_HEIGHT = 5;

/** A low grey band wherever one of the folded events was published, whether kept or thinned. */
export function drawFrameLane(
  context: CanvasRenderingContext2D,
  palette: Palette,
  scale: TimeScale,
  { members }: FrameLane,
  top: number,
): void {
  const runs = members.flatMap((lane) => [...lane.runs]);
  context.save();
  context.fillStyle = palette.wait;
  context.globalAlpha = 0.45;
  thinnedDensity(runs, scale, COLUMN_PX).forEach((thinned, column) => {
    const left = column * COLUMN_PX;
    const [start, end] = [scale.toTime(left), scale.toTime(left + COLUMN_PX)];
    if (thinned > 0 || members.some(({ all }) => all.anyBetween(start, end))) {
      context.fillRect(left, top + BAND_TOP, COLUMN_PX, BAND_HEIGHT);
    }
  });
  context.restore();
}
