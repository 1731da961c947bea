/** The one tap on messages: a method such as `postMessage` or `send` is wrapped once, for any number of observers. */
import { type Method, patchMethod } from './patch-method.ts';

export type Callee = (...args: never[]) => unknown;

interface Send {
  /** The object that the message is sent through. */
  readonly target: unknown;
  /** The first is the message. */
  readonly args: readonly unknown[];
  /** The function that the app called. A stack taken from above it starts at the app's line. */
  readonly callee: Callee;
}

/** `wasSent` is false if the sending method threw, as it does for a message that cannot be cloned. */
export type AfterSend = (wasSent: boolean) => void;

/** Called before the message leaves. It must not throw. */
export type SendObserver = (send: Send) => AfterSend | void;

const observersByOwner = new WeakMap<object, Record<string, SendObserver[]>>();

/** Tells the observers of a send, has `post` make it, and tells them how it ended. Its error is never caught. */
export function sendObserved(observers: readonly SendObserver[], send: Send, post: () => unknown): unknown {
  const afterwards: (AfterSend | void)[] = [];
  let wasSent = false;
  try {
    for (const observer of observers) afterwards.unshift(observer(send));
    const result = post();
    wasSent = true;
    return result;
  } finally {
    for (const after of afterwards) after?.(wasSent);
  }
}

/** Observers nest as wrappers would: the latest is told first, and finishes last. One that is added twice is told once. */
export function tapSends(owner: object, name: string, observer: SendObserver): void {
  const observersByName = observersByOwner.get(owner) ?? {};
  observersByOwner.set(owner, observersByName);
  const observers = (observersByName[name] ??= wrap(owner, name));
  if (!observers.includes(observer)) observers.unshift(observer);
}

/** Returns the list of observers that the wrapper tells. */
function wrap(owner: object, name: string): SendObserver[] {
  const observers: SendObserver[] = [];
  function apply(original: Method, target: unknown, args: unknown[]): unknown {
    const send = { target, args, callee: apply };
    try {
      return sendObserved(observers, send, () => Reflect.apply(original, target, args));
    } finally {
      // WebKit drops the frame of a function that ends in a call, and a stack could then not start above this one.
      args.length = 0;
    }
  }
  patchMethod(owner, name, (original) => new Proxy(original, { apply }));
  return observers;
}
