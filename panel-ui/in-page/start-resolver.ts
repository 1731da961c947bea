import { connectResolver } from '../../trace/source/connect-resolver.ts';
import type { ResolveFrame } from '../../trace/source/resolution.ts';
import { markAsPanel } from './mark-as-panel.ts';
// oxlint-disable-next-line import/default
import ResolverWorker from './resolver-worker.ts?worker&inline';

const scriptUrls = async (): Promise<string[]> => [...document.scripts].map(({ src }) => src).filter(Boolean);

async function onThisThread(): Promise<ResolveFrame> {
  const [{ createResolver }, { createFetchLoader }] = await Promise.all([
    import('../../trace/source/resolver.ts'),
    import('../../trace/source/loader.ts'),
  ]);
  return createResolver(createFetchLoader({ scriptUrls }));
}

/** Reads source maps in a worker, or on the app's thread where the page's policy forbids one. */
export function startResolver(signal: AbortSignal): ResolveFrame {
  let fallback: Promise<ResolveFrame> | undefined;
  let inWorker: ResolveFrame | undefined;
  try {
    const worker = new ResolverWorker();
    markAsPanel(worker);
    worker.addEventListener('error', () => (fallback ??= onThisThread()));
    signal.addEventListener('abort', () => worker.terminate());
    inWorker = connectResolver(worker, { scriptUrls });
  } catch {
    fallback = onThisThread();
  }
  return async (frame, pageUrl) => {
    const resolution = await inWorker?.(frame, pageUrl);
    return fallback ? (await fallback)(frame, pageUrl) : resolution!;
  };
}
