import type { EventRecord, SiteRecord } from '../../store/records.ts';

/** What one node of code stands for. A function outside any class is grouped by its file. */
export type Grouping = 'function' | 'class' | 'file';

export interface Traffic {
  publishes: number;
  /** How many of the publishes were thinned. Only an event has any, since their publishers are not known. */
  thinned: number;
  /** It publishes an event that was thinned, so `publishes` counts only those that were kept. */
  partial: boolean;
  /** The publishes that were made off their cause's stack, by how, and the sum of their delays. */
  byAsync: number;
  byMessage: number;
  delay: number;
  /** Deliveries that ran, or are running. */
  calls: number;
  /** The calls that have a self time yet. */
  timedCalls: number;
  selfTime: number;
  errors: number;
  /** Deliveries that were filtered out, skipped after an error, or are still queued. */
  withheld: number;
  liveSubscriptions: number;
}

interface NodeBase extends Traffic {
  /** The same in every graph of one store, until the node is renamed. */
  readonly id: string;
  /** Text from the app. Escape it wherever it is written. */
  readonly name: string;
}

export interface EventNode extends NodeBase {
  readonly kind: 'event';
  readonly event: EventRecord;
  /** The emitter's name. Absent for an event class. */
  readonly bus: string | undefined;
}

/** A publisher, a subscriber, or both. */
export interface CodeNode extends NodeBase {
  readonly kind: 'code';
  readonly unit: Grouping;
  /** One of the places where it publishes or subscribes. */
  readonly site: SiteRecord | null;
  /** The functions it stands for, named as in the trace. */
  readonly members: Set<string>;
  publisher: boolean;
  subscriber: boolean;
}

export type GraphNode = EventNode | CodeNode;

export interface GraphEdge extends Traffic {
  readonly id: string;
  /** `publish` runs from code to an event, and `delivery` from an event to code. */
  readonly kind: 'publish' | 'delivery';
  readonly from: string;
  readonly to: string;
}

/** Publisher -> event -> subscriber. It may have cycles. */
export interface Graph {
  readonly nodes: ReadonlyMap<string, GraphNode>;
  readonly edges: ReadonlyMap<string, GraphEdge>;
}

export const noTraffic = (): Traffic => ({
  publishes: 0,
  thinned: 0,
  partial: false,
  byAsync: 0,
  byMessage: 0,
  delay: 0,
  calls: 0,
  timedCalls: 0,
  selfTime: 0,
  errors: 0,
  withheld: 0,
  liveSubscriptions: 0,
});

export function addTraffic(to: Traffic, traffic: Traffic): void {
  to.publishes += traffic.publishes;
  to.thinned += traffic.thinned;
  to.byAsync += traffic.byAsync;
  to.byMessage += traffic.byMessage;
  to.delay += traffic.delay;
  to.calls += traffic.calls;
  to.timedCalls += traffic.timedCalls;
  to.selfTime += traffic.selfTime;
  to.errors += traffic.errors;
  to.withheld += traffic.withheld;
  to.liveSubscriptions += traffic.liveSubscriptions;
}

/** Nothing was published or called here. For an edge, that is a subscription that was never called. */
export const isIdle = ({ publishes, calls }: Traffic): boolean => publishes + calls === 0;

/** Undefined until a call has been timed. */
export const meanSelfTime = ({ selfTime, timedCalls }: Traffic): number | undefined =>
  timedCalls > 0 ? Math.max(0, selfTime) / timedCalls : undefined;

export const edgeId = (from: string, to: string): string => `${from.length} ${from}>${to}`;
