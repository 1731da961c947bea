import { configure, type Options } from './configure.ts';
import { traceWaiting } from './hooks/emitters.ts';
import { traceAppEvents } from './emitters/dom/trace-app-events.ts';
import { hooks } from './hooks/index.ts';
import { joinWorkers } from './workers/join-workers.ts';

/** Starts tracing where Pubscope does the set-up, and not the app. It runs before the app's code. */
export function setUp(options: Options = {}): void {
  // A worklet has no clock and no way to a reader.
  if ('WorkletGlobalScope' in globalThis) return;
  configure({ ...options, thin: options.thin ?? true, followAsync: options.followAsync ?? true });
  Reflect.defineProperty(globalThis, '__pubscope', { value: hooks, configurable: true });
  traceWaiting();
  if (typeof document !== 'undefined' || 'WorkerGlobalScope' in globalThis) {
    traceAppEvents();
    joinWorkers();
  }
}
