import { classOf } from '../../capture/class-of.ts';
import type { Adapter } from '../adapter.ts';
import { traceListed } from '../listed/listed-adapter.ts';
import { listedEmitterOf } from '../listed/listed-emitter.ts';
import type { ListedLibrary } from '../listed/listed-library.ts';
import { hasMethods, memberOf } from '../members.ts';

const library: ListedLibrary<{ all: Map<unknown, unknown> }> = {
  label: 'mitt',
  publish: ['emit'],
  subscribe: ['on'],
  unsubscribe: ['off'],
  wildcard: '*',
  readsListsInTurn: true,
  rereads: (_, { name }) => name === '*',
  keys: ({ all }) => all.keys(),
  get: ({ all }, key) => all.get(key),
  set({ all }, key, list) {
    all.set(key, list);
  },
  keyOf: (_, name) => name,
};

export const mitt: Adapter = {
  recognises: (target) =>
    hasMethods(target, 'on', 'off', 'emit') && classOf(memberOf(target, 'all') ?? {}).builtin === 'Map',
  // Its methods do not use `this`, so every call is about the traced object.
  trace: (tracing) => traceListed(tracing, library, () => listedEmitterOf(tracing.target, library)),
};
