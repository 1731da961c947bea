import type { Delivery, Publish, Subscription, ThinnedRun, Trace } from '../format.ts';
import { fromTrace } from '../store/from-trace.ts';

export const EPOCH = 1_800_000_000_000;

type DeliveryPlan = { to: Subscription } & Partial<Delivery>;

/**
 * Writes a trace by hand. Times given to it count from `EPOCH`.
 *
 * @example
 * const builder = new TraceBuilder();
 * const view = builder.subscribe('Saved', 'View.render');
 * const saved = builder.publish('Saved', { from: 'Form.submit', at: 5, deliveries: [{ to: view, duration: 2 }] });
 * builder.publish('Drawn', { from: 'View.render', at: 6, cause: saved.deliveries[0].id });
 * const store = builder.store();
 */
export class TraceBuilder {
  readonly trace: Trace = {
    format: 'pubscope-trace',
    version: 1,
    contexts: [{ id: 'c1', kind: 'page', url: 'http://localhost/', timerResolution: 0.1 }],
    sites: [],
    buses: [],
    subscriptions: [],
    publishes: [],
    dropped: 0,
  };

  /** The index of the site with this name. `Cart.add` lies in `src/cart.ts`. */
  site(name: string, fields: Partial<Trace['sites'][number]> = {}): number {
    const { sites } = this.trace;
    const known = sites.findIndex((site) => site.name === name);
    if (known >= 0) return known;
    const file = `src/${name.split('.')[0]!.toLowerCase()}.ts`;
    return sites.push({ name, file, line: sites.length + 1, column: 1, mapped: true, ...fields }) - 1;
  }

  /** Adds an emitter, to pass as `bus`. Without one, each event is a class of its own. */
  bus(name: string, kind: 'event' | 'emitter' = 'emitter'): string {
    const id = `b${this.trace.buses!.length + 1}`;
    this.trace.buses!.push({ id, context: 'c1', name, kind });
    return id;
  }

  subscribe(
    event: string,
    name: string,
    {
      at = 0,
      until,
      from = name,
      ...fields
    }: { at?: number; until?: number; from?: string } & Partial<Subscription> = {},
  ): Subscription {
    const subscription: Subscription = {
      id: `s${this.trace.subscriptions.length + 1}`,
      event,
      name,
      site: this.site(from),
      subscribedAt: EPOCH + at,
      ...(until !== undefined && { unsubscribedAt: EPOCH + until }),
      ...fields,
    };
    this.trace.subscriptions.push(subscription);
    return subscription;
  }

  publish(
    event: string,
    plan: { at?: number; from?: string; deliveries?: DeliveryPlan[] } & Partial<
      Omit<Publish, 'deliveries'>
    > = {},
  ): Publish {
    const { at = this.trace.publishes.length + 1, from = 'App.run', deliveries = [], ...fields } = plan;
    const id = `p${this.trace.publishes.length + 1}`;
    const site = this.site(from);
    const publish: Publish = {
      id,
      context: 'c1',
      event,
      time: EPOCH + at,
      site,
      stack: [site],
      payload: null,
      cause: null,
      duration: deliveries.reduce((sum, { duration = 0 }) => sum + duration, 0),
      deliveries: deliveries.map(({ to, wait = 0, duration = 0, ...rest }, index) => ({
        id: `${id}.${index + 1}`,
        subscription: to.id,
        start: EPOCH + at + wait,
        wait,
        duration,
        selfTime: duration,
        outcome: 'ok',
        ...rest,
      })),
      ...fields,
    };
    this.trace.publishes.push(publish);
    return publish;
  }

  /** Adds a run in which every publish calls each of `to`, for 0.01 ms. */
  thin(
    event: string,
    plan: {
      bus: string;
      count: number;
      at?: number;
      until?: number;
      to?: Subscription[];
    } & Partial<ThinnedRun>,
  ): void {
    const { at = 0, until = at + 900, to = [], ...fields } = plan;
    const { count } = plan;
    this.trace.thinned = (this.trace.thinned ?? 0) + count;
    this.trace.thinnedRuns ??= [];
    this.trace.thinnedRuns.push({
      context: 'c1',
      event,
      start: EPOCH + at,
      end: EPOCH + until,
      unheard: to.length === 0 ? count : 0,
      calls: to.map(({ id }) => ({ subscription: id, count, duration: count / 100, selfTime: count / 100 })),
      ...fields,
    });
  }

  store() {
    return fromTrace(this.trace);
  }
}
