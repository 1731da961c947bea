import type { PageScripts } from './loader.ts';
import type { GeneratedFrame, Resolution, ResolveFrame } from './resolution.ts';
import { unmapped } from './unmapped.ts';
import {
  listen,
  type FromWorker,
  type Question,
  type ResolverPort,
  type ToWorker,
} from './worker-protocol.ts';

const WORKER_FAILED = 'The worker that reads source maps failed or could not start.';

/** Resolves frames through a `serveResolver` at the other end of the port. Loads no parser on this side. */
export function connectResolver(port: ResolverPort, page: PageScripts = {}): ResolveFrame {
  const waiting = new Map<number, { frame: GeneratedFrame; settle: (resolution: Resolution) => void }>();
  let nextId = 0;
  let failed = false;
  const send = (message: ToWorker) => port.postMessage(message);
  const answer = async (question: Question) =>
    question.type === 'loadedScript' ? page.loadedScript?.(question.url) : page.scriptUrls?.();

  listen<FromWorker>(port, (message) => {
    const { id } = message;
    if (message.type === 'resolved') {
      waiting.get(id)?.settle(message.resolution);
      waiting.delete(id);
    } else {
      void answer(message)
        .catch(() => undefined)
        .then((value) => send({ type: 'answer', id, value }));
    }
  });
  port.addEventListener('error', () => {
    failed = true;
    for (const { frame, settle } of waiting.values()) settle(unmapped(frame, WORKER_FAILED));
    waiting.clear();
  });

  return (frame, pageUrl) =>
    new Promise((settle) => {
      if (failed) return settle(unmapped(frame, WORKER_FAILED));
      waiting.set(++nextId, { frame, settle });
      send({ type: 'resolve', id: nextId, frame, pageUrl });
    });
}
