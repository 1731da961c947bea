/** As `pubscope-localhost-20270115-080000`, in local time. */
export function traceFileName(pageUrl: string | undefined, now: Date): string {
  const host = pageUrl && URL.canParse(pageUrl) ? new URL(pageUrl).hostname.replace(/[^\w.-]/g, '') : '';
  const digits = (...parts: number[]) => parts.map((part) => String(part).padStart(2, '0')).join('');
  const day = digits(now.getFullYear(), now.getMonth() + 1, now.getDate());
  const time = digits(now.getHours(), now.getMinutes(), now.getSeconds());
  return ['pubscope', host, day, time].filter(Boolean).join('-');
}
