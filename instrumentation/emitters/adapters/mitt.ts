import { classOf } from '../../capture/class-of.ts';
import { listedAdapter } from '../listed/listed-adapter.ts';
import { hasMethods, memberOf } from '../members.ts';

export const mitt = listedAdapter<{ all: Map<unknown, unknown> }>(
  (target) =>
    hasMethods(target, 'on', 'off', 'emit') && classOf(memberOf(target, 'all') ?? {}).builtin === 'Map',
  {
    label: 'mitt',
    publish: ['emit'],
    subscribe: ['on'],
    unsubscribe: ['off'],
    wildcard: '*',
    staged: true,
    rereads: (_, { name }) => name === '*',
    detached: true,
    keys: ({ all }) => all.keys(),
    get: ({ all }, key) => all.get(key),
    set({ all }, key, list) {
      all.set(key, list);
    },
    keyOf: (_, name) => name,
  },
);
