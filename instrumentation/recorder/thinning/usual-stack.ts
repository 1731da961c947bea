/** A server can subscribe from one line thousands of times a second, and the stacks are then most of the cost. */
import { recorder } from '../recorder.ts';
import type { Bus, Site, Stack } from '../records.ts';
import { stackAt } from '../take-stack.ts';
import { wantsSample } from './heat.ts';

/** Stacks in a row that have to begin alike, and in how many frames, before the next is assumed to. */
const AGREEING_STACKS = 20;
const AGREEING_FRAMES = 2;

interface Subscribing {
  readonly bus: Bus;
  readonly event: string;
  /** With the name, it tells functions apart by their code, since each subscription may have a closure of its own. */
  readonly textLength: number | undefined;
  readonly site: Site;
  readonly time: number;
}

const beginAlike = (a: Stack | undefined, b: Stack | undefined): boolean =>
  a !== undefined &&
  b !== undefined &&
  a.frames.slice(0, AGREEING_FRAMES).every((frame, at) => frame === b.frames[at]);

/** The stack of a subscription while thinning is on: its own, or the one that its like have had. */
export function usualStack(
  { bus, event, textLength, site, time }: Subscribing,
  name: string | undefined,
): { stack: Stack | undefined; isAssumed: boolean } {
  const heat = recorder.subscriptionHeats.of(bus, `${event} ${textLength} ${name}`);
  const isSample = wantsSample(heat, time);
  if (!isSample && heat.agreeingStacks >= AGREEING_STACKS) return { stack: heat.stack, isAssumed: true };
  const stack = stackAt(site, bus, event);
  heat.agreeingStacks = beginAlike(stack, heat.stack) ? heat.agreeingStacks + 1 : 0;
  heat.stack = stack;
  return { stack, isAssumed: false };
}
