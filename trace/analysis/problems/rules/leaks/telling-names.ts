/**
 * A trace does not show whom a closure serves, so a second row and a second copy look the same. What the code calls
 * its functions and events is often all that tells them apart.
 */
import type { SiteRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { isConstructorName, runsOncePerInstance } from '../../../../vocabulary.ts';
import { phraseOf } from '../../name-likeness.ts';

const ADDING = /\b(?:add|append|prepend|insert|push|create|spawn|make|new|join)(?:e?d|s)?\b/;
const ADDING_LISTENERS = /\b(?:listener|handler|event|subscription|binding)s?\b/;
const ONE_OF_MANY = /\b(?:row|item|cell|card|entry|tile|todo|job|task)s?\b/;
const RECURRING =
  /\b(?:(?:re)?(?:connect|open|load|start)|show|shown|click|submit|key ?(?:down|up)|focus|input|resize|scroll|change|update|refresh|retry|resume|select|toggle|log ?in|route|params|navigate|navigation)(?:e?d)?\b/;
/** A component or a constructor function. */
const CLASS_ALONE = /^[A-Z][\w$]*$/;

/** The app's frames from the line that subscribed outwards, as far as the library that called them. */
export function ownFrames({ stack }: SubscriptionRecord): SiteRecord[] {
  const frames = stack.sites.length === 0 && stack.site ? [stack.site] : stack.sites;
  const first = frames.findIndex((site) => !site.library);
  if (first === -1) return [];
  // A built-in such as `forEach` has no line, and is only a step between two of the app's frames.
  const end = frames.findIndex((site, at) => at > first && site.library && site.line > 0);
  return frames.slice(first, end === -1 ? undefined : end).filter((site) => !site.library);
}

export function saysAdding(name: string): boolean {
  const words = phraseOf(name);
  return ADDING.test(words) && !ADDING_LISTENERS.test(words);
}

export const saysOneOfMany = (name: string): boolean => ONE_OF_MANY.test(phraseOf(name));

export const saysRecurring = (name: string): boolean => RECURRING.test(phraseOf(name));

export const isConstructor = ({ name }: SiteRecord): boolean => isConstructorName(name);

/** It is called once for each object, so each call has another to serve. */
export const beginsObject = (site: SiteRecord): boolean =>
  runsOncePerInstance(site.name) || CLASS_ALONE.test(site.name);

/** Made while something was added, or by a row as it came to be. */
export function isForNewRow(subscription: SubscriptionRecord): boolean {
  const { occasion } = subscription;
  if (occasion && saysAdding(occasion.name)) return true;
  return ownFrames(subscription).some(
    (site) => saysAdding(site.name) || (beginsObject(site) && saysOneOfMany(site.name)),
  );
}

/** Subscribers with equal names are numbered, as in `save (2)`. */
export const unnumbered = (name: string): string => name.replace(/ \(\d+\)$/, '');
