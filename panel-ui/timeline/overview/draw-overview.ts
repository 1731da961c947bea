import type { PublishRecord, ThinnedRunRecord } from '../../../trace/store/records.ts';
import { firstFrom, type TimeRange } from '../../../trace/store/by-time.ts';
import { thinnedDensity } from '../thinned-density.ts';
import type { TimeList } from '../time-list.ts';
import type { TimeScale } from '../time-scale.ts';
import type { Palette } from '../use-canvas.ts';

const BUCKET_PX = 3;
const LABEL_HEIGHT = 13;

export interface OverviewScene {
  readonly scale: TimeScale;
  readonly height: number;
  readonly origin: number;
  readonly publishes: readonly PublishRecord[];
  readonly runs: readonly ThinnedRunRecord[];
  readonly errors: TimeList;
  readonly visible: TimeRange;
  readonly selected: PublishRecord | null;
}

/** How many publishes begin in each `bucketPx` of the scale. */
export function density(publishes: readonly PublishRecord[], scale: TimeScale, bucketPx: number): number[] {
  let from = firstFrom(publishes, scale.range.start);
  return Array.from({ length: Math.ceil(scale.width / bucketPx) }, (_, bucket) => {
    const first = from;
    from = firstFrom(publishes, scale.toTime((bucket + 1) * bucketPx), first);
    return from - first;
  });
}

export function drawOverview(
  context: CanvasRenderingContext2D,
  palette: Palette,
  scene: OverviewScene,
): void {
  const { scale, height, visible, selected } = scene;
  const top = height >= 30 ? LABEL_HEIGHT : 2;
  for (const { px, label } of scale.ticks(scene.origin)) {
    context.fillStyle = palette.grid;
    context.fillRect(Math.floor(px), 0, 1, height);
    context.fillStyle = palette['text-muted'];
    if (top === LABEL_HEIGHT && px + 44 < scale.width) context.fillText(label, px + 4, 8);
  }

  const kept = density(scene.publishes, scale, BUCKET_PX);
  const thinned = thinnedDensity(scene.runs, scale, BUCKET_PX);
  const all = kept.map((count, bucket) => count + thinned[bucket]!);
  const peak = Math.max(4, ...all);
  const drawBar = (count: number, bucket: number): void => {
    // The root keeps a lone publish visible beside a storm.
    const bar = count && Math.max(2, Math.round(Math.sqrt(count / peak) * (height - top - 2)));
    context.fillRect(bucket * BUCKET_PX, height - bar, BUCKET_PX - 1, bar);
  };
  context.fillStyle = palette.publish;
  // What the kept publishes leave uncovered of these pale bars is the thinned ones.
  context.globalAlpha = 0.4;
  all.forEach(drawBar);
  context.globalAlpha = 1;
  kept.forEach(drawBar);
  context.fillStyle = palette.error;
  scene.errors.eachColumn(scale, (_, px) => {
    // The lanes' flag, so that colour is not the only sign.
    context.beginPath();
    context.moveTo(px - 4, top);
    context.lineTo(px + 4, top);
    context.lineTo(px, top + 6);
    context.fill();
  });
  context.fillStyle = palette.text;
  if (selected) context.fillRect(Math.floor(scale.toPx(selected.time)), top, 1, height);

  const [left, right] = [visible.start, visible.end].map((time) =>
    Math.round(Math.min(scale.width, Math.max(0, scale.toPx(time)))),
  ) as [number, number];
  if (left === 0 && right === Math.round(scale.width)) return;
  context.fillStyle = palette['bg-curtain'];
  context.fillRect(0, 0, left, height);
  context.fillRect(right, 0, scale.width - right, height);
  context.fillStyle = palette.accent;
  for (const [line, grip] of [
    [left - 1, left - 5],
    [right, right],
  ] as const) {
    context.fillRect(line, 0, 1, height);
    context.beginPath();
    context.roundRect(grip, height / 2 - 7, 5, 14, 2);
    context.fill();
  }
}
