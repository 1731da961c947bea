import type { WireFrame } from '../../trace/wire/protocol.ts';
import { redactName, redactUrl } from '../redact/redact-text.ts';

export type Callee = (...args: never[]) => unknown;

type CallSite = NodeJS.CallSite & {
  getPosition(): number;
  getScriptHash?(): string;
  getScriptNameOrSourceURL(): string;
};
type RawFrame = CallSite | string;
type Prepare = (error: unknown, sites: CallSite[]) => unknown;

/** `batch` is the last batch that defined it. */
export interface Frame {
  readonly row: WireFrame;
  batch: number;
}

/**
 * A node in a tree of all stacks seen, from the innermost frame outward. A stack that was seen before costs a
 * walk and no text, and nothing here holds a call site, which would keep its receiver alive.
 */
export interface Stack {
  readonly id: number;
  readonly frames: readonly Frame[];
  readonly callers: Map<string | number, Stack[]>;
  readonly script: string;
  batch: number;
}

const MAX_STACKS = 20_000;
const MAX_TEXT = 2000;

export const NO_STACK: Stack = { id: 0, frames: [], callers: new Map(), script: '', batch: 0 };

const knownFrames = new Map<string, Frame>();
let lastId = 0;
let stackCount = 0;

const keepCallSites: Prepare = (_, sites) => sites;
const PREPARE = 'prepareStackTrace';
const OURS = { value: keepCallSites };
const OURS_FOR_NOW = { value: keepCallSites, configurable: true };

/** The frames above `callee`. It must be called by a function that `callee` called. */
export function rawFrames(callee: Callee | (abstract new () => unknown), depth: number): RawFrame[] {
  const holder: { stack?: unknown } = {};
  const limit = Error.stackTraceLimit;
  const wanted = depth + 3 * +!Error.captureStackTrace;
  const prepare = Object.getOwnPropertyDescriptor(Error, PREPARE);
  // Defined and not assigned: an app's setter would wrap ours, and a frozen `Error` would throw.
  Reflect.defineProperty(Error, PREPARE, prepare?.writable ? OURS : OURS_FOR_NOW);
  if (limit !== wanted) Reflect.set(Error, 'stackTraceLimit', wanted);
  let stack;
  try {
    Error.captureStackTrace?.(holder, callee);
    stack = holder.stack ?? new Error().stack?.replace(/^(.*\n){3}/, '');
  } catch {
    // On a frozen `Error` the app's own hook runs, and may throw.
  } finally {
    if (limit === undefined) Reflect.deleteProperty(Error, 'stackTraceLimit');
    else if (limit !== wanted) Reflect.set(Error, 'stackTraceLimit', limit);
    if (prepare) Reflect.defineProperty(Error, PREPARE, prepare);
    else Reflect.deleteProperty(Error, PREPARE);
  }
  return Array.isArray(stack) ? (stack as CallSite[]) : textFrames(stack, depth);
}

export const textFrames = (stack: unknown, depth: number): string[] =>
  typeof stack === 'string'
    ? stack
        .slice(0, 50_000)
        .split('\n')
        .filter((line) => /:\d+:\d+\)?$/.test(line))
        .slice(0, depth)
    : [];

export function internStack(raw: readonly RawFrame[]): Stack {
  if (stackCount > MAX_STACKS) {
    NO_STACK.callers.clear();
    knownFrames.clear();
    stackCount = 0;
  }
  let stack = NO_STACK;
  for (const site of raw) {
    const isText = typeof site === 'string';
    const place = isText ? site : site.getPosition();
    // The hash, and not the URL, because a rebuilt script can come back under its old URL.
    const script = isText
      ? ''
      : site.getScriptHash?.() || site.getScriptNameOrSourceURL() || `${site.getFunctionName()}`;
    stack =
      stack.callers.get(place)?.find((caller) => caller.script === script) ??
      addCaller(stack, place, script, site);
  }
  return stack;
}

function addCaller(stack: Stack, place: string | number, script: string, site: RawFrame): Stack {
  const key = `${place} ${script}`;
  const frame = knownFrames.get(key) ?? { row: describe(site), batch: 0 };
  const caller = { id: ++lastId, frames: [...stack.frames, frame], callers: new Map(), script, batch: 0 };
  knownFrames.set(key, frame);
  stack.callers.set(place, [...(stack.callers.get(place) ?? []), caller]);
  stackCount++;
  return caller;
}

function describe(site: RawFrame): WireFrame {
  // An inline script's URL is the page's, with whatever its query holds.
  const clean = (text: string): string => redactUrl(text, MAX_TEXT);
  if (typeof site === 'string')
    return [
      ++lastId,
      site.replace(/^(.*?)((?::\d+){2}\)?)$/, (_, head: string, tail: string) => clean(head) + tail),
    ];
  const name = site.getFunctionName() ?? '';
  const type = site.isToplevel() || site.isConstructor() ? '' : site.getTypeName();
  return [
    ++lastId,
    redactName(type && name && type !== 'Object' && !name.includes('.') ? `${type}.${name}` : name),
    clean(site.getScriptNameOrSourceURL() ?? ''),
    site.getLineNumber() ?? 0,
    site.getColumnNumber() ?? 0,
    site.getScriptHash?.() ?? '',
    clean(hostText(site)),
  ];
}

/** Test runners and loaders in Node keep their source maps to themselves, and apply them in this hook. */
function hostText(site: CallSite): string {
  try {
    const text =
      globalThis.process?.versions?.node && (Error.prepareStackTrace as Prepare)(new Error(), [site]);
    return textFrames(text, 9).pop() ?? '';
  } catch {
    return '';
  }
}
