/** Asks the engine for the stack, and leaves `Error` exactly as the app had it. */

export type Callee = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

export type CallSite = NodeJS.CallSite & {
  getPosition(): number;
  getScriptHash?(): string;
  getScriptNameOrSourceURL(): string;
  toString(): string;
};

/** V8's call site, or another engine's line of text. */
export type RawFrame = CallSite | string;

export type PrepareStackTrace = (error: unknown, sites: CallSite[]) => unknown;

const keepCallSites: PrepareStackTrace = (_, sites) => sites;
const PREPARE = 'prepareStackTrace';
const OURS = { value: keepCallSites };
const OURS_FOR_NOW = { value: keepCallSites, configurable: true };

/** Where an engine cannot start a stack at `callee`: this function, its caller, that one's caller and `callee`. */
const TRACER_FRAMES = 4;

/** On a callee that may leave the stack by a tail call: the function around it that stays. */
export const FRAME_KEEPER = /* @__PURE__ */ Symbol();

/** The frames above `callee`. */
export function rawFrames(callee: Callee, depth: number): RawFrame[] {
  const startsAtCallee = typeof Error.captureStackTrace === 'function';
  const appLimit = Error.stackTraceLimit;
  const limit = startsAtCallee ? depth : depth + TRACER_FRAMES;
  const appPrepare = Object.getOwnPropertyDescriptor(Error, PREPARE);
  // Defined and not assigned: an app's setter would wrap ours, and a frozen `Error` would throw.
  Reflect.defineProperty(Error, PREPARE, appPrepare?.writable ? OURS : OURS_FOR_NOW);
  if (appLimit !== limit) Reflect.set(Error, 'stackTraceLimit', limit);
  let stack: unknown;
  try {
    const holder: { stack?: unknown } = {};
    if (startsAtCallee)
      Error.captureStackTrace(holder, (callee as { [FRAME_KEEPER]?: Callee })[FRAME_KEEPER] ?? callee);
    stack = holder.stack ?? new Error().stack?.split('\n').slice(TRACER_FRAMES).join('\n');
  } catch {
    // On a frozen `Error` the app's own hook runs, and may throw.
  } finally {
    if (appLimit === undefined) Reflect.deleteProperty(Error, 'stackTraceLimit');
    else if (appLimit !== limit) Reflect.set(Error, 'stackTraceLimit', appLimit);
    if (appPrepare) Reflect.defineProperty(Error, PREPARE, appPrepare);
    else Reflect.deleteProperty(Error, PREPARE);
  }
  return Array.isArray(stack) ? (stack as CallSite[]) : textFrames(stack, depth);
}

/** The lines of a stack's text that name a place. */
export function textFrames(stack: unknown, depth: number): string[] {
  if (typeof stack !== 'string') return [];
  const lines = stack.slice(0, 50_000).split('\n');
  return lines.filter((line) => /:\d+:\d+\)?$/.test(line)).slice(0, depth);
}
