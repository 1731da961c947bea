import { allEffects } from '../../../trace/store/causes.ts';
import type { EventRecord, PublishRecord } from '../../../trace/store/records.ts';
import { viaTextOf } from '../../../trace/text/labels.ts';
import type { TimeScale } from '../time-scale.ts';
import type { Palette } from '../use-canvas.ts';

const MAX_ARROWS = 40;
const HEAD_PX = 5;
const LABEL_HEIGHT = 12;

type Link = readonly [cause: PublishRecord, effect: PublishRecord];

/** Says how an effect came about, at the head of its arrow. */
interface Label {
  readonly text: string;
  readonly x: number;
  readonly y: number;
}

/** The chain that led to a publish, then what it set off, nearest first. */
export function causeLinks(selected: PublishRecord): Link[] {
  const up: Link[] = [];
  for (let at = selected; at.cause && up.length < MAX_ARROWS; at = at.cause.publish) {
    up.push([at.cause.publish, at]);
  }
  const down: Link[] = [];
  for (let at = -1; at < down.length; at++) {
    const cause = down[at]?.[1] ?? selected;
    for (const effect of allEffects(cause).slice(0, MAX_ARROWS - down.length)) down.push([cause, effect]);
  }
  return [...up, ...down];
}

/** `middleOf` gives the height of an event's ticks, or nothing for one that the filter hides. */
export function drawCauseArrows(
  context: CanvasRenderingContext2D,
  palette: Palette,
  scale: TimeScale,
  selected: PublishRecord,
  middleOf: (event: EventRecord) => number | undefined,
): void {
  const xOf = (time: number) => Math.floor(Math.min(scale.width + 40, Math.max(-40, scale.toPx(time))));
  context.strokeStyle = context.fillStyle = palette.text;
  const labels: Label[] = [];
  for (const [cause, effect] of causeLinks(selected)) {
    const [fromY, toY] = [middleOf(cause.event), middleOf(effect.event)];
    if (fromY === undefined || toY === undefined) continue;
    const { wait = 0, duration = 0 } = effect.cause ?? {};
    const [fromX, toX] = [xOf(Math.min(effect.time, cause.time + wait + duration)), xOf(effect.time) - 2];
    // Cause and effect often share a pixel column, so the line swings out to come in from the left.
    const swing = Math.min(fromX, toX - 18);
    const text = viaTextOf(effect);
    if (text) labels.push({ text, x: toX, y: toY });
    context.setLineDash(text ? [4, 3] : []);
    context.beginPath();
    context.moveTo(fromX, fromY + (toY < fromY ? -9 : 7));
    context.bezierCurveTo(swing, (fromY + toY) / 2, swing, toY, toX - HEAD_PX, toY);
    context.stroke();
    context.beginPath();
    context.moveTo(toX, toY);
    context.lineTo(toX - HEAD_PX - 1, toY - 3);
    context.lineTo(toX - HEAD_PX - 1, toY + 3);
    context.fill();
  }
  context.setLineDash([]);
  drawLabels(context, palette, scale.width, labels);
}

/** Each beside its effect, on the side with room. One that would cover another is left out. */
function drawLabels(
  context: CanvasRenderingContext2D,
  palette: Palette,
  width: number,
  labels: readonly Label[],
): void {
  const drawn: { left: number; right: number; y: number }[] = [];
  for (const { text, x, y } of labels) {
    if (x < 0 || x > width) continue;
    const length = context.measureText(text).width + 6;
    const left = x + 10 + length <= width ? x + 10 : x - 12 - length;
    const right = left + length;
    if (drawn.some((other) => other.y === y && other.left < right && left < other.right)) continue;
    drawn.push({ left, right, y });
    context.fillStyle = palette.bg;
    context.fillRect(left, y - LABEL_HEIGHT / 2, length, LABEL_HEIGHT);
    context.fillStyle = palette.text;
    context.fillText(text, left + 3, y + 0.5);
  }
}
