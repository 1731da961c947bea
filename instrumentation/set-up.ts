import { changeSettings, type Options } from './configure.ts';
import { traceWaiting } from './hooks/emitters.ts';
import { traceAppEvents } from './emitters/dom/trace-app-events.ts';
import { guardHooks, installHooks, joinFirstCopy, ownApi } from './join-bundles.ts';
import { tellAppFromLibraries } from './ownership/tell-app-from-libraries.ts';
import { joinWorkers } from './workers/join-workers.ts';

/** The plugins resolve `pubscope` to this module, so that what a bundle traces by hand goes to the page's one recorder. */
export const {
  clearTrace,
  configure,
  EventAggregator,
  PubSubEvent,
  traced,
  TracedEvent,
  traceEmitter,
  traceWorker,
} = { ...ownApi, ...joinFirstCopy()?.api };

/**
 * Starts tracing where Pubscope does the set-up, and not the app. It runs before the app's code. `isAppFunction` is given
 * where the app's calls are marked and libraries have URLs of their own, so that libraries' traffic can be only counted.
 */
export function setUp(options: Options = {}, isAppFunction?: (text: string) => boolean): void {
  // A worklet has no clock and no way to a reader.
  if ('WorkletGlobalScope' in globalThis) return;
  const firstCopy = joinFirstCopy();
  if (firstCopy) {
    // This copy still records for any hook or export that the first lacks.
    changeSettings(options);
    firstCopy.setUp(options);
    return;
  }
  if (isAppFunction) tellAppFromLibraries(isAppFunction);
  configure({ ...options, thin: options.thin ?? true, followAsync: options.followAsync ?? true });
  installHooks();
  traceWaiting();
  guardHooks();
  if (typeof document !== 'undefined' || 'WorkerGlobalScope' in globalThis) {
    traceAppEvents();
    joinWorkers();
  }
}
