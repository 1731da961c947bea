import { recorder } from '../recorder/recorder.ts';
import { hasDocument } from '../recorder/stream/hub.ts';
import { receivedOrigin } from './receiving.ts';
import { WindowPosts } from './window-posts.ts';
import { followOwner } from './worker-connection.ts';

let hasBegun = false;

/** Call it once `recorder.inherited` is set. Work that has inherited nothing then has the message being received. */
export function followMessages(): void {
  if (typeof MessageEvent !== 'function') return;
  const carried = recorder.inherited;
  recorder.inherited = () => carried?.() ?? receivedOrigin();
  if (hasBegun) return;
  hasBegun = true;
  if ('DedicatedWorkerGlobalScope' in globalThis) followOwner();
  else if (hasDocument() && /Chrome\//.test(navigator.userAgent)) new WindowPosts().follow();
}
