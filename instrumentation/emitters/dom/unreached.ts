/** Finds the listeners that an event would have reached with `bubbles` and `composed`. Only the page knows the tree. */
import type { Lack } from '../../../trace/format.ts';
import { platform } from '../../capture/class-of.ts';
import type { Bus, Publish, Subscription, Unreached } from '../../recorder/records.ts';
import { privateSlot } from '../private-slot.ts';

const MAX_UNREACHED = 4;
const MAX_ANCESTORS = 200;

const ELEMENT_NODE = 1;
const DOCUMENT_NODE = 9;
const FRAGMENT_NODE = 11;

/** Whoever listens to these on the window means the window's own. */
const WINDOWS_OWN = new Set(['resize', 'scroll', 'focus', 'blur', 'load', 'error', 'message']);

const buses = privateSlot<Bus>();
const capturing = new WeakSet<Subscription>();

export function noteListener(target: object, subscription: Subscription, capture: boolean): void {
  if (!buses.get(target)) buses.set(target, subscription.bus);
  if (capture) capturing.add(subscription);
}

interface Ancestor {
  readonly target: object;
  /** It lies outside the shadow tree in which the event began. */
  readonly isOutside: boolean;
  /** It is a host of that tree, where even an event that does not bubble counts as at its target. */
  readonly isHost: boolean;
}

/** The path of an event that bubbles and is composed, apart from slots in closed trees. */
function* ancestorsOf(start: object, type: string): Generator<Ancestor> {
  let node = start;
  let isOutside = false;
  let slotsEntered = 0;
  for (let steps = 0; steps < MAX_ANCESTORS; steps++) {
    const kind = platform<number>('Node', 'nodeType', node);
    if (kind === DOCUMENT_NODE) {
      const view = platform<object | null>('Document', 'defaultView', node);
      if (view && !WINDOWS_OWN.has(type)) yield { target: view, isOutside, isHost: false };
      return;
    }
    const slot = kind === ELEMENT_NODE ? platform<object | null>('Element', 'assignedSlot', node) : null;
    const host =
      kind === FRAGMENT_NODE && 'host' in node ? platform<object>('ShadowRoot', 'host', node) : null;
    const next = slot ?? host ?? platform<object | null>('Node', 'parentNode', node);
    if (!next) return;
    const isHost = host !== null && slotsEntered === 0;
    if (slot) slotsEntered++;
    if (isHost) isOutside = true;
    else if (host) slotsEntered--;
    node = next;
    yield { target: node, isOutside, isHost };
  }
}

function lackOf(lacksBubbles: boolean, lacksComposed: boolean): Lack | undefined {
  if (lacksBubbles) return lacksComposed ? 'both' : 'bubbles';
  return lacksComposed ? 'composed' : undefined;
}

function findUnreached(name: string, start: object, event: object): Unreached[] {
  const bubbles = platform<boolean>('Event', 'bubbles', event);
  const composed = platform<boolean>('Event', 'composed', event);
  const found: Unreached[] = [];
  if (bubbles && composed) return found;
  for (const { target, isOutside, isHost } of ancestorsOf(start, name)) {
    if (bubbles && !isOutside) continue;
    for (const subscription of buses.get(target)?.live ?? []) {
      if (subscription.event !== name) continue;
      const needsBubbles = !isHost && !capturing.has(subscription);
      const lacks = lackOf(needsBubbles && !bubbles, isOutside && !composed);
      if (lacks) found.push({ subscription, lacks });
      if (found.length === MAX_UNREACHED) return found;
    }
  }
  return found;
}

/** Call it before the dispatch, since a listener may move the target. */
export function noteUnreached(publish: Publish, target: object, event: object): void {
  try {
    if (!('parentNode' in target)) return;
    const unreached = findUnreached(publish.event, target, event);
    if (unreached.length > 0) publish.unreached = unreached;
  } catch {
    // The publish is recorded without them.
  }
}
