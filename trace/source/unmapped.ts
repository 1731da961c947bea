import { isLibraryUrl } from './library-url.ts';
import { readableLocation } from './readable-location.ts';
import type { GeneratedFrame, Resolution } from './resolution.ts';

/** The frame's position in the running script: what is shown until, or unless, a source map gives another. */
export function unmapped(frame: GeneratedFrame, reason?: string): Resolution {
  const isNative = frame.url === '' && frame.line === 0 && frame.code === undefined;
  return {
    name: frame.name || '(anonymous)',
    file: readableLocation(frame.url),
    line: frame.line,
    column: frame.column,
    mapped: false,
    ...(reason && { reason }),
    ...((isNative || isLibraryUrl(frame.url)) && { library: true }),
    ...(frame.code && { code: frame.code }),
    ...(frame.hash && { scriptHash: frame.hash }),
    ...(frame.url && { sourceUrl: frame.url }),
  };
}
