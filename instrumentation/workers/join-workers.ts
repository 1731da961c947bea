/**
 * Joins workers to the trace with no call in the app. The worker speaks first, so one that has no Pubscope in it is
 * sent nothing.
 */
import { HUB_KEY } from '../../trace/wire/protocol.ts';
import { followWorker } from '../messages/worker-connection.ts';
import { interceptConstructor } from '../patch/patch-method.ts';
import { recorder } from '../recorder/recorder.ts';
import { serveOwner } from '../recorder/stream/answer-owner.ts';
import { listen } from '../recorder/stream/hub.ts';
import { isTracedWorker, linkWorker } from './trace-worker.ts';

/** On the global object, so that two copies of the library join once. */
const JOINED = /* @__PURE__ */ Symbol.for('pubscope.workers');

export function joinWorkers(): void {
  if (JOINED in globalThis) return;
  Reflect.defineProperty(globalThis, JOINED, { value: true });
  if ('DedicatedWorkerGlobalScope' in globalThis) offerPort();
  interceptConstructor(globalThis, 'Worker', (construct, args) => watchWorker(construct(args) as Worker));
}

function offerPort(): void {
  const { port1, port2 } = new MessageChannel();
  postMessage(HUB_KEY, { transfer: [port2] });
  serveOwner(port1, () => recorder.joinHub());
}

function watchWorker(worker: Worker): Worker {
  // The first listener, so that it can keep the offer from the app's.
  listen(worker, 'message', (event: MessageEvent) => takePort(worker, event));
  followWorker(worker);
  return worker;
}

function takePort(worker: Worker, event: MessageEvent): void {
  const [port] = event.ports;
  if (!port || event.data !== HUB_KEY) return;
  event.stopImmediatePropagation();
  if (isTracedWorker(worker)) return port.close();
  try {
    linkWorker(worker, port);
  } catch {
    // A frozen worker stays untraced.
  }
}
