import type { Site } from '../format.ts';

/** A stack frame as the engine reported it. Lines and columns are 1-based; both are 0 for native code. */
export interface GeneratedFrame {
  /** `Class.method` or the function's name at run time; empty for an anonymous function. */
  readonly name: string;
  /** The script's URL, its `sourceURL`, or a path in Node. Empty for anonymous `eval` and native code. */
  readonly url: string;
  readonly line: number;
  readonly column: number;
  /** The SHA-256 of the running script's text in hex, where the engine tells it. */
  readonly hash?: string;
  /**
   * In Node, this frame as the process's own `Error.prepareStackTrace` printed it. Test runners and loaders
   * run transformed text under the original file's name, and only they know the way back.
   */
  readonly hostText?: string;
  /** It is the definition of the function or class with this fingerprint, and may have no position yet. */
  readonly code?: string;
}

/** What is known of a frame's place in the original source. */
export interface Resolution extends Site {
  /** The original source's URL as DevTools lists it, to open it in Sources. */
  sourceUrl?: string;
  /** The innermost class around the site, or the class that the site declares or stands for. */
  className?: string;
  /** Where the site is a call that passes a function: that function's name, as `Class.method` if it is one. */
  handlerName?: string;
  /** `handlerName` is only that of a place: of an anonymous function, or of a variable that holds one. */
  handlerUnnamed?: boolean;
  /** The call passes another function each time, from a list or a table. */
  handlerVaries?: boolean;
  /** The offset in the source of the innermost function around the site. */
  functionAt?: number;
  /** Where the call only passes on or wraps a parameter: the offset of the function that has that parameter. */
  helperAt?: number;
  /** Where the site has a `code`: the original name of what is defined there, if it has one. */
  definedName?: string;
}

/** Never rejects: a frame that cannot be mapped comes back with `mapped: false` and a `reason`. */
export type ResolveFrame = (frame: GeneratedFrame, pageUrl: string) => Promise<Resolution>;

/** The `reason` of a site in a build's output that names no map. Older files give it to plain scripts too. */
export const NO_MAP = 'The script has no source map.';

/** Whether a source map gave this position. One in a script that is its own source needed none. */
export const isFromMap = ({ mapped, ownSource }: Pick<Site, 'mapped' | 'ownSource'>): boolean =>
  mapped && !ownSource;
