import type { Delivery } from './records.ts';

type TimeStamp = (
  label: string,
  start: number,
  end: number,
  track: string,
  group?: string,
  color?: string,
) => void;

/** Only Chromium reads more than the label. Taken once, since an app that logs its console would publish from it. */
const timeStamp = /* @__PURE__ */ (() =>
  'userAgentData' in (globalThis.navigator ?? {}) || 'chrome' in globalThis
    ? (globalThis.console?.timeStamp as TimeStamp | undefined)
    : undefined)();

/**
 * Shows a delivery in Chrome's Performance panel, if that is recording. Nothing tells a page whether it is, and the
 * call costs little when it is not. The instants are real ones, so that it lines up with the browser's own tracks.
 */
export function showOnTrack({ publish, subscription, error }: Delivery, start: number, end: number): void {
  if (!timeStamp || publish.fate?.state !== 'kept') return;
  const label = `${publish.event} → ${subscription.name ?? '(anonymous)'}`;
  timeStamp(label, start / 1000, end / 1000, 'Pubscope', undefined, error ? 'error' : 'primary');
}
