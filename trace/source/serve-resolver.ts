import { createFetchLoader } from './loader.ts';
import { createResolver } from './resolver.ts';
import {
  listen,
  type FromWorker,
  type Question,
  type ResolverPort,
  type ToWorker,
} from './worker-protocol.ts';

/** Answers a `connectResolver` at the other end of the port. In a worker: `serveResolver(self)`. */
export function serveResolver(port: ResolverPort): void {
  const waiting = new Map<number, (value: unknown) => void>();
  let nextId = 0;
  const send = (message: FromWorker) => port.postMessage(message);
  const ask = (question: Question) =>
    new Promise<unknown>((resolve) => {
      waiting.set(++nextId, resolve);
      send({ ...question, id: nextId });
    });

  const resolveFrame = createResolver(
    createFetchLoader({
      loadedScript: async (url) => (await ask({ type: 'loadedScript', url })) as string | undefined,
      scriptUrls: async () => ((await ask({ type: 'scriptUrls' })) as string[] | undefined) ?? [],
    }),
  );

  listen<ToWorker>(port, (message) => {
    const { id } = message;
    if (message.type === 'resolve') {
      void resolveFrame(message.frame, message.pageUrl).then((resolution) =>
        send({ type: 'resolved', id, resolution }),
      );
    } else if (message.type === 'answer') {
      waiting.get(id)?.(message.value);
      waiting.delete(id);
    }
  });
}
