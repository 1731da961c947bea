/** The worker's side of `traceWorker`. Every app bundles it, so whatever can be done by the owner is. */
import { type Command, HUB_KEY } from '../../../trace/wire/protocol.ts';
import { tapSends } from '../../patch/tap-sends.ts';
import { theHub } from './hub.ts';
import { ANNOUNCED, CLOSED, OWNER, type WorkerMessage } from './worker-messages.ts';

export function answerOwner(event: MessageEvent, joinHub: () => void): void {
  const port = event.ports?.[0];
  if (!port || event.data !== HUB_KEY) return;
  event.stopImmediatePropagation();
  serveOwner(port, joinHub);
}

export function serveOwner(port: MessagePort, joinHub: () => void): void {
  const hub = theHub();
  const post = (message: WorkerMessage): void => port.postMessage(message);
  const obey = async (command: Command): Promise<void> => {
    await Promise.all(
      hub.endpoints.map(async (each) => each(command, (batch) => post([command.reader, batch]))),
    );
    if (command.type === 'read') post([command.reader]);
  };
  // Here and not on the owner's word: the worker's first job may come first, and be its last.
  const start = (): void => void obey({ reader: OWNER, type: 'start', cursors: {}, muted: [] });
  joinHub();
  start();
  hub.announce = () => {
    start();
    post(ANNOUNCED);
  };
  port.onmessage = ({ data }: MessageEvent<Command>) => obey(data);

  // A worker is often terminated as soon as its result arrives, and no event or timer follows that.
  const flush = (): void => void obey({ reader: OWNER, type: 'flush' });
  tapSends(globalThis, 'postMessage', flush);
  tapSends(globalThis, 'close', () => {
    flush();
    post(CLOSED);
  });
}
