import { listenersOf } from '../emitters/adapters/event-target.ts';
import { isObject } from '../emitters/members.ts';
import { beginIfCaptured } from '../emitters/try-publish.ts';
import type { SendObserver } from '../patch/tap-sends.ts';
import { endPublish } from '../recorder/publish.ts';
import { isTracersMessage } from './tracers-traffic.ts';

/** Records a `postMessage` as a publish at the sending line. Its receipt, in whichever context, is another. */
export const recordAsPublish: SendObserver = ({ target, args, callee }) => {
  try {
    if (!isObject(target) || isTracersMessage(target, args[0])) return undefined;
    const publish = beginIfCaptured(listenersOf(target).bus, 'postMessage', args.slice(0, 1), callee);
    // Blind, since whoever receives it is out of this publish's sight.
    return publish && (() => endPublish(publish, true));
  } catch {
    return undefined;
  }
};
