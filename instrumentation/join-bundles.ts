/**
 * A page may hold several traced bundles, each with its own copy of the library. The first to be set up records for
 * all of them: it leaves a `Join` function on its hooks, and a later copy uses the API that this returns.
 */
import { TRACE_BUS_KEY } from '../trace/wire/protocol.ts';
import { BundleOptions } from './bundle-options.ts';
import { configureBundle, type Options } from './configure.ts';
import { advise } from './emitters/advice/advise.ts';
import { onLaterSetUp } from './hooks/emitters.ts';
import { type Hooks, hooks } from './hooks/index.ts';
import {
  clearTrace,
  configure,
  EventAggregator,
  PubSubEvent,
  traced,
  TracedEvent,
  traceEmitter,
  traceWorker,
} from './index.ts';
import { recorder } from './recorder/recorder.ts';

/** Listed by name, since a namespace import would need a helper that a bundler may put in a later chunk. */
export const ownApi = {
  clearTrace,
  configure,
  EventAggregator,
  PubSubEvent,
  traced,
  TracedEvent,
  traceEmitter,
  traceWorker,
};

/** Copies of different versions meet through these two types, so a change to either needs a new `JOIN` key. */
type Join = (laterHooks: object) => Joined;
interface Joined {
  readonly api: typeof ownApi;
  /** Takes the options of the later bundle's plugin. */
  setUp(options: Options): void;
}

const HOOKS = '__pubscope';
const JOIN = Symbol.for('pubscope.join.1');

const MIXED_VERSIONS =
  'This page has bundles from versions of Pubscope that cannot share their redaction rules. So one records no payloads, the other obeys only its own rules, and causes between them are lost. Build them all with one version.';

const installedHooks = (): (Hooks & { [JOIN]?: Join }) | undefined => Reflect.get(globalThis, HOOKS);

let joined: Joined | undefined;
let areVersionsMixed = false;

/** Joins the copy that was set up before this one, if there is one that can be joined. */
export function joinFirstCopy(): Joined | undefined {
  const installed = installedHooks();
  if (installed !== hooks) joined ??= installed?.[JOIN]?.(hooks);
  return joined;
}

/** Makes this the copy that rewritten code calls, and that later copies join. */
export function installHooks(): void {
  const earlier = installedHooks();
  Reflect.defineProperty(globalThis, HOOKS, { value: hooks, configurable: true });
  // The extension's copy gives way to the page's own, which has the app's options and tells `pubscope/otel`.
  if (recorder.isGuest) return;
  Reflect.set(hooks, JOIN, join);
  if (!earlier || earlier === hooks || Symbol.for(TRACE_BUS_KEY) in globalThis) return;
  // The earlier copy knows no joining. With this hook it keeps its causes across `await`.
  hooks.asyncCall = earlier.asyncCall;
  recordApart();
}

/** A version that knows no joining puts its own hooks in place of these, which newer code may not be able to call. */
export function guardHooks(): void {
  if (recorder.isGuest) return;
  onLaterSetUp(() => {
    const installed = installedHooks();
    if (!installed || installed === hooks) return;
    Reflect.defineProperty(globalThis, HOOKS, { value: hooks, configurable: false });
    recordApart();
  });
}

const join: Join = (laterHooks) => {
  // A newer bundle's code may call hooks that this version lacks. Those record in their own copy.
  Object.assign(hooks, { ...laterHooks, ...hooks });
  const bundle = new BundleOptions();
  return {
    api: { ...ownApi, configure: (options) => configureBundle(bundle, options) },
    // How to record, as with `thin` or `stackDepth`, stays the first bundle's choice.
    setUp({ enabled, redact, ignore, describe }) {
      try {
        configureBundle(bundle, { enabled: enabled === false ? false : undefined, redact, ignore, describe });
      } catch {
        // The later plugin has checked them, so they hold a rule that this version does not know.
        recordApart();
      }
    },
  };
};

/** This copy's hooks now serve a bundle whose redaction rules it cannot know, so it hides every payload. */
function recordApart(): void {
  if (areVersionsMixed) return;
  areVersionsMixed = true;
  configureBundle(new BundleOptions(), { redact: { payloads: false } });
  advise(MIXED_VERSIONS);
  console.warn(`pubscope: ${MIXED_VERSIONS}`);
}
