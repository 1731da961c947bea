import { type Signal, signal } from '@preact/signals';
import * as v from 'valibot';
import { DEFAULT_CAPACITY } from '../../trace/store/trace-store.ts';

export const MIN_CAPACITY = 1000;
/** The list of more would be taller than a browser lets an element be. */
export const MAX_CAPACITY = 1_500_000;

/** A saved value that does not fit, as from another release, gives way to its default. */
const SCHEMA = v.object({
  preserveLog: v.fallback(v.boolean(), false),
  /** Publishes that the panel keeps. */
  capacity: v.fallback(
    v.pipe(v.number(), v.integer(), v.minValue(MIN_CAPACITY), v.maxValue(MAX_CAPACITY)),
    DEFAULT_CAPACITY,
  ),
  /** Events that the page does not capture, by `EventRecord.runtimeName`. */
  muted: v.fallback(v.array(v.string()), []),
  /** Whether the page is asked to thin hot events. */
  thin: v.fallback(v.boolean(), false),
  foldBursts: v.fallback(v.boolean(), true),
  /** Problems that the user has dismissed, by `Finding.identity`. */
  dismissed: v.fallback(v.array(v.string()), []),
  /** Sizes of columns and panes, by the name of each. */
  sizes: v.fallback(v.record(v.string(), v.pipe(v.number(), v.finite())), {}),
});

type Values = v.InferOutput<typeof SCHEMA>;

/** Each is saved whenever it is set. */
export type Settings = { readonly [Name in keyof Values]: Signal<Values[Name]> };

type Area = 'localStorage' | 'sessionStorage';

const PREFIX = 'pubscope.';

// Storage may be denied, as in a sandboxed frame. Settings then last as long as the panel.
function load(name: string, area: Area = 'localStorage'): unknown {
  try {
    return JSON.parse(globalThis[area].getItem(PREFIX + name) ?? 'null');
  } catch {
    return undefined;
  }
}

function save(name: string, value: unknown, area: Area = 'localStorage'): void {
  try {
    globalThis[area].setItem(PREFIX + name, JSON.stringify(value));
  } catch {
    // See above.
  }
}

/** What storage holds now, which another panel may have changed. Undefined if it holds nothing or is denied. */
export function savedSetting<Name extends keyof Values>(name: Name): Values[Name] | undefined {
  const saved = load(name) ?? undefined;
  return saved === undefined ? undefined : (v.parse(SCHEMA.entries[name], saved) as Values[Name]);
}

function savedSignal<Value>(name: string, saved: Value, area?: Area): Signal<Value> {
  const setting = signal(saved);
  setting.subscribe((value) => {
    if (value !== saved) save(name, (saved = value), area);
  });
  return setting;
}

/** A choice that is too costly to outlast its tab or DevTools window. It starts as false. */
export const sessionFlag = (name: string): Signal<boolean> =>
  savedSignal(name, load(name, 'sessionStorage') === true, 'sessionStorage');

export function loadSettings(): Settings {
  const entries = Object.entries(SCHEMA.entries).map(([name, schema]) => [
    name,
    savedSignal(name, v.parse(schema, load(name))),
  ]);
  return Object.fromEntries(entries) as Settings;
}
