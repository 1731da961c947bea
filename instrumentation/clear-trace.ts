import { recorder } from './recorder/recorder.ts';

/** Empties the page's buffer. Live subscriptions stay known, and a panel keeps what it already has. */
export function clearTrace(): void {
  recorder.stream.clear();
}
