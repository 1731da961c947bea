import { isMobxLoaded, knownStateOf, untracked } from './values/mobx-tracking.ts';

/** Listing a reactive proxy's keys would make the running effect depend on them; asking for its target does not. */
export function withoutVue(object: object): object {
  if (!isMobxLoaded()) return targetOf(object);
  // MobX tracks the read of a key that is not there.
  return knownStateOf(object) ? object : untracked(targetOf, object);
}

function targetOf(object: object): object {
  let target = object;
  // A read-only proxy wraps a reactive one.
  for (let layers = 0; layers < 3; layers++) {
    const raw = (target as { __v_raw?: unknown }).__v_raw;
    if (typeof raw !== 'object' || raw === null) break;
    target = raw;
  }
  return target;
}
