/** Undefined for text that is not JSON. */
export function parsePayload(json: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(json) };
  } catch {
    return undefined;
  }
}
