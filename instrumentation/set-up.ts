import { configure, type Options } from './configure.ts';
import { traceWaiting } from './hooks/emitters.ts';
import { hooks } from './hooks/index.ts';

/** Starts tracing where Pubscope does the set-up, and not the app. It runs before the app's code. */
export function setUp(options: Options = {}): void {
  configure({ ...options, thin: options.thin ?? true });
  Reflect.defineProperty(globalThis, '__pubscope', { value: hooks, configurable: true });
  traceWaiting();
}
