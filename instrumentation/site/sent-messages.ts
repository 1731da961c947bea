/** Records each `postMessage` as a publish at the sending line. Its receipt, in whichever context, is another. */
import { listenersOf } from '../emitters/adapters/event-target.ts';
import { isObject, type Method } from '../emitters/members.ts';
import { patchMethods } from '../emitters/patch-methods.ts';
import { beginIfCaptured } from '../emitters/try-publish.ts';
import { endPublish } from '../recorder/publish.ts';
import type { Publish } from '../recorder/records.ts';
import type { Callee } from '../recorder/stacks/raw-frames.ts';
import { isTracersMessage } from './tracers-traffic.ts';

function begin(target: unknown, args: unknown[], site: Callee): Publish | undefined {
  try {
    if (!isObject(target) || isTracersMessage(target, args[0])) return undefined;
    return beginIfCaptured(listenersOf(target).bus, 'postMessage', args.slice(0, 1), site);
  } catch {
    return undefined;
  }
}

export function duringSend(target: unknown, args: unknown[], site: Callee, send: () => unknown): unknown {
  const publish = begin(target, args, site);
  try {
    return send();
  } finally {
    // Blind, since whoever receives it is out of this publish's sight.
    if (publish) endPublish(publish, true);
  }
}

/** For the prototype of a port, a channel or a worker. */
export function traceSending(prototype: object): void {
  patchMethods(
    prototype,
    ['postMessage'],
    (original): Method =>
      function postMessage(...args) {
        return duringSend(this, args, postMessage, () => Reflect.apply(original, this, args));
      },
  );
}
