/** Does the tracer's own work, whose fault must not reach the app. Returns undefined after a fault. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
