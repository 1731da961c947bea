/** `resolution` is the clock's step: a time below it was too short to measure, which is not zero. */
export function formatDuration(ms: number, resolution = 0): string {
  const step = Math.max(Number(resolution.toPrecision(2)), 0.001);
  // Differences of clock readings miss a whole step by a rounding error.
  if (!(ms >= step * 0.95)) return `<${step} ms`;
  if (ms >= 59_995) {
    const seconds = Math.round(ms / 1000);
    return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  }
  if (ms >= 999.5) return `${(ms / 1000).toFixed(2)} s`;
  const wanted = ms >= 99.95 ? 0 : ms >= 0.9995 ? 1 : ms >= 0.1 ? 2 : 3;
  return `${ms.toFixed(Math.min(wanted, Math.max(0, Math.ceil(-Math.log10(step)))))} ms`;
}

export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** Milliseconds since the trace began, as seconds. */
export const formatOffset = (ms: number): string => `${(ms / 1000).toFixed(3)} s`;

/** The local time of day, as `12:03:11.204`. */
export function formatClock(instant: number): string {
  const date = new Date(instant);
  const parts = [date.getHours(), date.getMinutes(), date.getSeconds()];
  const clock = parts.map((part) => String(part).padStart(2, '0')).join(':');
  return `${clock}.${String(date.getMilliseconds()).padStart(3, '0')}`;
}
