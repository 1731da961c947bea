/**
 * How `pubscope/otel` follows publishes. It is found on the global object, so that it hears every copy of the library:
 * the app's, a plugin's and that of `pubscope run`. None of its functions may throw, but for a subscriber's own error.
 */
import type { AppClock } from './app-clock.ts';
import type { Publish, Watcher } from './records.ts';
import type { Settings } from './settings.ts';

/** The number goes up when a record changes in a way that an observer of another version would misread. */
export const OBSERVER = /* @__PURE__ */ Symbol.for('pubscope.observer.1');

/** The recorder that made a publish. */
export interface Observed {
  readonly clock: AppClock;
  readonly settings: Settings;
  isCapturing: boolean;
}

/** Called as a publish begins, once it is kept or undecided. */
export type Observer = (publish: Publish, recorder: Observed) => Watcher | undefined;

export const currentObserver = (): Observer | undefined =>
  (globalThis as { [OBSERVER]?: Observer })[OBSERVER];
