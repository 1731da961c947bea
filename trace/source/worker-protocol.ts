import type { GeneratedFrame, Resolution } from './resolution.ts';

/** What a `Worker`, a worker's global scope and a `MessagePort` have in common. */
export interface ResolverPort {
  postMessage(message: unknown): void;
  addEventListener(type: 'message' | 'error', listener: (event: object) => void): void;
  start?(): void;
}

export type ToWorker =
  | { type: 'resolve'; id: number; frame: GeneratedFrame; pageUrl: string }
  | { type: 'answer'; id: number; value: string | string[] | undefined };

export type Question = { type: 'loadedScript'; url: string } | { type: 'scriptUrls' };

export type FromWorker =
  | { type: 'resolved'; id: number; resolution: Resolution }
  | (Question & { id: number });

export function listen<Message>(port: ResolverPort, receive: (message: Message) => void): void {
  port.addEventListener('message', (event) => {
    if ('data' in event && event.data) receive(event.data as Message);
  });
  port.start?.();
}
