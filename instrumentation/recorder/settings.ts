import type { Rules } from '../redact/rules.ts';
import type { Delivery } from './delivery.ts';
import { DEFAULT_LIMITS, type Limits } from './limits.ts';
import type { Publish } from './publish.ts';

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
