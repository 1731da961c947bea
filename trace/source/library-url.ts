const RUNTIME = /^(?:node:|internal\/|self-hosted$|(?:chrome|moz|safari-web)-extension:)/;
const DEPENDENCY =
  /(?:^|\/)(?:node_modules|bower_components|\.vite\/deps|@vite)\/|^webpack:\/\/[^/]*\/webpack\//;
const TRACER = /(?:^|\/)pubscope(?:-[^/]*)?\.[cm]?js$/;

const pathOf = (url: string): string => (url.split('?', 1)[0] ?? '').replaceAll('\\', '/');

export const isTracerUrl = (url: string): boolean => TRACER.test(pathOf(url));

/** Whether a script's or source's URL or path belongs to the runtime, a dependency or the tracer. */
export function isLibraryUrl(url: string): boolean {
  const path = pathOf(url);
  return RUNTIME.test(path) || DEPENDENCY.test(path) || TRACER.test(path);
}
