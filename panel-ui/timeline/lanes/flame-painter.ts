import type { DeliveryRecord, PublishRecord } from '../../../trace/store/records.ts';
import { firstFrom } from '../../../trace/store/by-time.ts';
import { deliveryTime } from '../../../trace/text/delivery-text.ts';
import { eventName } from '../../../trace/text/labels.ts';
import { extentOf, failed, hasError, measured } from '../../../trace/analysis/publish-times.ts';
import { eachColumn } from '../time-list.ts';
import type { TimeList } from '../time-list.ts';
import type { TimeScale } from '../time-scale.ts';
import type { Palette } from '../use-canvas.ts';
import { LEVEL_HEIGHT } from './lane-layout.ts';
import type { Mark } from './marks.ts';
import { packTracks } from './overlaps.ts';

/** A publish that is narrower is only a tick. */
export const MIN_FLAME_PX = 3;
const BAND = 3;
const BAR_TOP = BAND + 1;
const BAR = 13;
const MIN_LABEL_PX = 28;
const TRACK_HEIGHT = 5;

/** From a subscriber's return until its promise settled. `top` is that of its flame. */
interface Tail {
  readonly delivery: DeliveryRecord;
  readonly left: number;
  readonly right: number;
  readonly top: number;
}

/** Draws publishes as flames: a band for the call, bars for its deliveries, and below them what those published. */
export class FlamePainter {
  readonly marks: Mark[] = [];
  readonly #context: CanvasRenderingContext2D;
  readonly #palette: Palette;
  readonly #scale: TimeScale;
  /** Wait and async lines, drawn after all the work so that no bar covers them. */
  readonly #waits = new Path2D();
  readonly #tails = new Path2D();
  /** Those of the lane being drawn. */
  #unplaced: Tail[] = [];

  constructor(context: CanvasRenderingContext2D, palette: Palette, scale: TimeScale) {
    this.#context = context;
    this.#palette = palette;
    this.#scale = scale;
  }

  /** Stands for the `count` publishes that begin in one pixel column. */
  tick(publish: PublishRecord, px: number, top: number, count = 1): void {
    this.#fillTicks(px, px, top);
    this.#markTick(publish, px, top, count);
  }

  /** A whole lane's ticks. Those that touch are one rectangle, since a busy lane has one in every column. */
  ticks(publishes: TimeList, top: number): void {
    let [first, last] = [NaN, NaN];
    publishes.eachColumn(this.#scale, (publish, px, count) => {
      if (!(px <= last + 2)) {
        this.#fillTicks(first, last, top);
        first = px;
      }
      last = px;
      this.#markTick(publish, px, top, count);
    });
    this.#fillTicks(first, last, top);
  }

  #fillTicks(first: number, last: number, top: number): void {
    this.#context.fillStyle = this.#palette.publish;
    this.#context.fillRect(first - 1, top, last - first + 2, BAR_TOP + BAR);
  }

  #markTick(publish: PublishRecord, px: number, top: number, count: number): void {
    this.marks.push({ left: px - 1, right: px + 1, top, bottom: top + LEVEL_HEIGHT, publish, count });
  }

  /** A flag, so that colour is not the only sign. */
  error(publish: PublishRecord, px: number, top: number): void {
    const context = this.#context;
    context.fillStyle = this.#palette.error;
    context.fillRect(px - 1, top, 2, BAR_TOP + BAR);
    context.beginPath();
    context.moveTo(px - 5, top - 1);
    context.lineTo(px + 5, top - 1);
    context.lineTo(px, top + 6);
    context.fill();
    this.marks.push({ left: px - 4, right: px + 4, top, bottom: top + LEVEL_HEIGHT, publish });
  }

  flame(publish: PublishRecord, top: number, levels: number): void {
    const [left, right] = this.#span(publish.time, publish.duration ?? 0);
    this.#context.fillStyle = this.#palette.publish;
    this.#context.fillRect(left, top, right - left, BAND);
    this.marks.push({ left, right, top, bottom: top + LEVEL_HEIGHT, publish });

    let drawnTo = -Infinity;
    for (const delivery of publish.deliveries) {
      if (!measured(delivery)) continue;
      this.#lines(delivery, top);
      const [from, to] = this.#span(publish.time + delivery.wait, delivery.duration);
      if (to !== drawnTo || to - from > 1 || failed(delivery)) this.#bar(delivery, from, to, top + BAR_TOP);
      drawnTo = to;
    }
    if (levels > 1) this.#effects(publish, top + LEVEL_HEIGHT, levels - 1);
  }

  /** Ends a lane. Given a spare level, the promises of its own publishes that overlap get a track each there. */
  promises(laneTop: number, spareTop: number | undefined): void {
    const tails = this.#unplaced;
    this.#unplaced = [];
    const own = tails.filter(({ top }) => top === laneTop);
    const tracks = spareTop === undefined ? undefined : packTracks(own, 1 + LEVEL_HEIGHT / TRACK_HEIGHT);
    for (const tail of tails) {
      const { delivery, left, right, top } = tail;
      const track = tracks?.get(tail) ?? 0;
      const base = top + BAR_TOP + BAR;
      const y = spareTop === undefined || track === 0 ? base : spareTop + 2 + (track - 1) * TRACK_HEIGHT;
      const capHeight = track === 0 ? 4 : 2;
      this.#tails.rect(left, base, 1, y - base);
      this.#tails.rect(left, y, right - left, 2);
      this.#tails.rect(right - 1, y - capHeight, 2, capHeight + 2);
      this.marks.push({ left, right, top: y - 2, bottom: y + 3, publish: delivery.publish, delivery });
    }
  }

  finish(): void {
    const context = this.#context;
    context.strokeStyle = this.#palette.wait;
    context.setLineDash([2, 2]);
    context.stroke(this.#waits);
    context.setLineDash([]);
    context.fillStyle = this.#palette.async;
    context.fill(this.#tails);
  }

  #effects(publish: PublishRecord, top: number, levels: number): void {
    const effects = publish.effects ?? [];
    const flame = (effect: PublishRecord | undefined) => {
      if (effect && extentOf(effect) / this.#scale.msPerPx >= MIN_FLAME_PX) this.flame(effect, top, levels);
    };
    // They run one after another, so only the last to begin before a column's end can reach past it.
    let next = firstFrom(effects, this.#scale.range.start);
    flame(effects[next - 1]);
    eachColumn(effects, next, this.#scale, (effect, px, count) => {
      flame(effects[(next += count) - 1]);
      if (hasError(effect)) this.error(effect, px, top);
      else this.tick(effect, px, top, count);
    });
  }

  #bar(delivery: DeliveryRecord, left: number, right: number, top: number): void {
    if (right < 0 || left > this.#scale.width) return;
    const context = this.#context;
    const [fill, edge] = failed(delivery)
      ? (['work-error', 'error'] as const)
      : (['work', 'work-edge'] as const);
    context.fillStyle = this.#palette[fill];
    context.fillRect(left, top, right - left, BAR);
    context.fillStyle = this.#palette[edge];
    context.fillRect(left, top, 1, BAR);
    this.marks.push({ left, right, top, bottom: top + BAR, publish: delivery.publish, delivery });

    const start = Math.max(0, left) + 4;
    if (right - start < MIN_LABEL_PX) return;
    const { publish, subscription } = delivery;
    const text = `${failed(delivery) ? '✕ ' : ''}${subscription.name}  ${deliveryTime(delivery)}`;
    context.save();
    context.beginPath();
    context.rect(start, top, right - start - 2, BAR);
    context.clip();
    context.fillStyle = this.#palette.text;
    context.fillText(
      publish.cause && !publish.causeVia ? `${eventName(publish.event)} → ${text}` : text,
      start,
      top + BAR / 2 + 0.5,
    );
    context.restore();
  }

  #lines(delivery: DeliveryRecord, top: number): void {
    const { publish, wait, duration, settledAfter, subscription } = delivery;
    if (subscription.schedule !== 'sync') {
      const [left, right] = this.#span(publish.time, wait);
      this.#waits.moveTo(left, top + 1.5);
      this.#waits.lineTo(right, top + 1.5);
      this.#waits.lineTo(right, top + BAR_TOP);
      this.marks.push({ left, right, top, bottom: top + BAR_TOP, publish, delivery });
    }
    if (settledAfter === undefined) return;
    const [left, right] = this.#span(publish.time + wait + duration, settledAfter - duration);
    this.#unplaced.push({ delivery, left, right, top });
  }

  /** Whole pixels, at least one, and cut off near the edges: zoomed in, a bar can be millions wide. */
  #span(start: number, duration: number): [left: number, right: number] {
    const scale = this.#scale;
    const clamp = (time: number) => Math.floor(Math.min(scale.width + 20, Math.max(-20, scale.toPx(time))));
    const left = clamp(start);
    return [left, Math.max(left + 1, clamp(start + duration))];
  }
}
