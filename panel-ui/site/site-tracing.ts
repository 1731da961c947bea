import type { ReadonlySignal } from '@preact/signals';

export type SiteStatus =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'unavailable'; readonly reason: string }
  | { readonly kind: 'off' | 'on'; readonly origin: string };

/** What came of the user's last request. */
export interface Outcome {
  readonly failed: boolean;
  readonly text: string;
}

/** Tracing a page that has no Pubscope of its own, which only an extension can do. No method rejects. */
export interface SiteTracing {
  readonly status: ReadonlySignal<SiteStatus>;
  readonly outcome: ReadonlySignal<Outcome | undefined>;
  /** The expressions that are traced again whenever this origin loads. */
  readonly remembered: ReadonlySignal<readonly string[]>;
  /** What `switchOn` does before it reloads, as words that follow "The button". */
  describeSwitch(origin: string): string;
  /** Call it from a click, since it asks for a permission. */
  switchOn(origin: string): Promise<void>;
  switchOff(origin: string): Promise<void>;
  /** `expression` is the arguments of `traceEmitter`, as source text. */
  traceBus(expression: string): Promise<void>;
  forget(expression: string): void;
  dismissOutcome(): void;
}
