import type { Rules } from '../redact/rules.ts';
import type { Delivery } from './delivery.ts';
import type { Publish } from './publish.ts';

export interface Limits {
  /** Levels of nesting copied from a payload. Default 8. */
  depth: number;
  /** Elements, entries or keys copied from one collection or object. Default 100. */
  breadth: number;
  /** Characters copied from one string. Default 1,000. */
  stringLength: number;
  /** Characters of JSON for one payload. Default 16,000. */
  payloadSize: number;
  /** Deliveries recorded for one publish. Default 1,000. */
  deliveries: number;
  /** Publishes that the page keeps. Default 10,000. */
  publishes: number;
  /** Characters that the page keeps. Default 8,000,000. */
  bufferSize: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  depth: 8,
  breadth: 100,
  stringLength: 1000,
  payloadSize: 16_000,
  deliveries: 1000,
  publishes: 10_000,
  bufferSize: 8_000_000,
};

export interface Settings {
  /** Goes up with every change, so that a decision can be kept until then. */
  revision: number;
  enabled: boolean;
  stackDepth: number;
  limits: Readonly<Limits>;
  ignores?: ((event: string) => boolean) | undefined;
  /** Events that a panel asked not to capture. */
  muted: readonly string[];
  rules: readonly Rules[];
  /** The `redact` option as a trace describes it. */
  redaction?: Record<string, unknown> | undefined;
  /** Set by `configure`, so that an app that never calls it bundles no logger. */
  log?: { publish(publish: Publish): void; delivery(delivery: Delivery): void } | undefined;
}

export const settings: Settings = {
  revision: 0,
  enabled: true,
  stackDepth: 10,
  limits: DEFAULT_LIMITS,
  muted: [],
  rules: [],
};

export const isIgnored = (event: string): boolean => !settings.enabled || !!settings.ignores?.(event);

export const isCaptured = (event: string): boolean => !isIgnored(event) && !settings.muted.includes(event);
