import { failed, measured, resolutionOf, totalOf } from '../analysis/publish-times.ts';
import { placeOf } from '../convert/summary-tables.ts';
import type { Filter } from '../filter/compile-filter.ts';
import type { BusRecord, DeliveryRecord, PublishRecord, SiteRecord, TraceSource } from '../store/records.ts';
import { countOfRuns, firstInstant } from '../store/thinned-runs.ts';
import { rounded } from '../store/to-trace.ts';
import { formatCount, formatDuration, formatOffset, plural } from '../text/format.ts';
import { busName, siteName, viaTextOf } from '../text/labels.ts';
import { printable, shortened } from '../text/printable.ts';
import { quoted, quotedPlace } from '../text/quoted.ts';

const SHORT_PAYLOAD = 100;

/** As `"Cart.add" at "src/cart.ts:18"`. */
export const namedAt = (name: string, site: SiteRecord | null): string =>
  site ? `${quoted(name)} at ${quotedPlace(placeOf(site))}` : quoted(name);

export const siteText = (site: SiteRecord | null): string =>
  site ? namedAt(siteName(site), site) : siteName(site);

/** As ` on "Store #2"`, which is how a filter names it. Empty for an event class, which is its own bus. */
export function onBus({ type, ordinal }: BusRecord): string {
  if (type.kind !== 'emitter') return '';
  return ` on ${quoted(ordinal > 1 ? `${type.name} #${ordinal}` : type.name)}`;
}

/** As `3 deliveries (2 ok, 1 threw)`. */
function deliveriesText({ deliveries, droppedDeliveries, untraced }: PublishRecord): string {
  const counts = new Map<string, number>();
  for (const { outcome } of deliveries) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  if (droppedDeliveries > 0) counts.set('not kept', droppedDeliveries);
  if (counts.size === 0) return untraced === undefined ? 'no deliveries' : 'no deliveries seen';
  const outcomes = [...counts].map(([outcome, count]) => `${formatCount(count)} ${outcome}`);
  return `${plural(deliveries.length + droppedDeliveries, 'delivery', 'deliveries')} (${outcomes.join(', ')})`;
}

const positionOf = (site: SiteRecord | null) =>
  site && { file: site.file, line: site.line, column: site.column, mapped: site.mapped };

const deliveryJson = (delivery: DeliveryRecord) => ({
  subscriber: delivery.subscription.name,
  site: positionOf(delivery.subscription.stack.site),
  outcome: delivery.outcome,
  duration: measured(delivery) ? rounded(delivery.duration) : null,
  error: delivery.error ? { name: delivery.error.name, message: delivery.error.message } : null,
});

/** The publishes of a trace that no longer changes, as lines and as JSON. They are `p1`, `p2`... by time, as in an export. */
export class PublishList {
  readonly #source: TraceSource;
  readonly #numbers = new Map<PublishRecord, number>();
  readonly #start: number;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#start = firstInstant(source) ?? 0;
    for (const [index, publish] of source.publishes.entries()) this.#numbers.set(publish, index + 1);
  }

  idOf(publish: PublishRecord): string {
    return `p${this.#numbers.get(publish)}`;
  }

  withId(id: string): PublishRecord | undefined {
    return this.#source.publishes[Number(/^p?(\d+)$/.exec(id)?.[1]) - 1];
  }

  matching(filter: Filter | null): readonly PublishRecord[] {
    return filter ? this.#source.publishes.filter(filter.publish) : this.#source.publishes;
  }

  /** Since the first publish. */
  timeOf(instant: number): string {
    return formatOffset(instant - this.#start);
  }

  /** The publishes that no list can show. */
  losses(filter: Filter | null): string[] {
    const { dropped, unrecorded, thinned, thinnedRuns } = this.#source;
    const ruledOut = countOfRuns(thinnedRuns.filter((run) => filter?.run(run) === 'none'));
    const losses = [
      [dropped, 'dropped at a limit'],
      [unrecorded, 'left out by a pause or by an export of a part'],
      [thinned - ruledOut, `thinned (counted and not kept)${filter ? ' that may match' : ''}`],
    ] as const;
    return losses
      .filter(([count]) => count > 0)
      .map(([count, how]) => `Not listed: ${plural(count, 'publish', 'publishes')} ${how}.`);
  }

  /** Without its payload. */
  heading(publish: PublishRecord): string {
    const { time, event, bus, stack, deliveries } = publish;
    const context = this.#source.contexts.length > 1 ? ` in ${quoted(bus.context.label)}` : '';
    const total = totalOf(publish);
    const took = total === undefined ? 'under way' : formatDuration(total, resolutionOf(publish));
    const error = deliveries.find(failed)?.error;
    return [
      this.idOf(publish),
      this.timeOf(time),
      `${quoted(event.name)}${onBus(bus)}${context}`,
      `from ${siteText(stack.site)}`,
      `${deliveriesText(publish)}, ${took}`,
      ...(error ? [`error ${quoted(`${error.name}: ${error.message}`)}`] : []),
      ...(publish.cause || publish.causeMissing ? [`cause ${this.#causeText(publish)}`] : []),
    ].join('  ');
  }

  /** The payload comes last, since one that is cut may end inside a string. */
  line(publish: PublishRecord): string {
    const payload = shortened(printable(publish.payload.slice(0, SHORT_PAYLOAD + 1)), SHORT_PAYLOAD);
    return `${this.heading(publish)}  payload ${printable(payload)}`;
  }

  /** One element of `pubscope list --json`, which docs/traces.md describes. */
  json(publish: PublishRecord): string {
    const { time, event, bus, stack, cause, causeVia } = publish;
    const total = totalOf(publish);
    return JSON.stringify({
      id: this.idOf(publish),
      time,
      offset: rounded(time - this.#start),
      event: event.name,
      bus: busName(event) || null,
      context: bus.context.label,
      publisher: stack.site && siteName(stack.site),
      site: positionOf(stack.site),
      duration: total === undefined ? null : rounded(total),
      deliveries: publish.deliveries.map(deliveryJson),
      droppedDeliveries: publish.droppedDeliveries,
      cause: cause && {
        id: this.idOf(cause.publish),
        event: cause.publish.event.name,
        subscriber: cause.subscription.name,
        via: causeVia ?? 'stack',
      },
      causeMissing: publish.causeMissing,
      payload: JSON.parse(publish.payload) as unknown,
    });
  }

  #causeText(publish: PublishRecord): string {
    const { cause } = publish;
    const via = viaTextOf(publish);
    const which = cause
      ? `${this.idOf(cause.publish)} ${quoted(cause.publish.event.name)}`
      : 'not in the trace';
    return via ? `${which} (${via})` : which;
  }
}
