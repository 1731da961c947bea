import type { Adapter } from '../adapter.ts';
import { listedAdapter } from '../listed/listed-adapter.ts';
import { type Lists, propertyLists } from '../listed/property-lists.ts';
import { hasMethods, isObject } from '../members.ts';
import { isPatched } from '../patch-methods.ts';
import { Tracing } from '../tracing.ts';

const CLASSES = ['Model', 'Collection', 'View', 'Router', 'History'];
const KINDS = {
  idAttribute: 'Model',
  modelId: 'Collection',
  pluck: 'Collection',
  tagName: 'View',
  loadUrl: 'History',
  navigate: 'Router',
};

const events = listedAdapter<{ _events?: Lists }>(
  (target) => hasMethods(target, 'trigger', 'on', 'off', 'listenTo', 'stopListening'),
  {
    label: (self) => `Backbone.${Object.entries(KINDS).find(([key]) => key in self)?.[1] ?? 'Events'}`,
    publish: ['trigger'],
    subscribe: ['on', 'bind', 'once'],
    subscribeToOther: ['listenTo', 'listenToOnce'],
    unsubscribe: ['off', 'unbind'],
    wildcard: 'all',
    publishesItself: true,
    ...propertyLists('_events'),
    split(self, [name, ...rest], one) {
      const namesSeveral = isObject(name) || (typeof name === 'string' && /\s/.test(name));
      if (!namesSeveral) return false;
      const { _events } = self;
      // Version 1.2 began to note who listens, to ignore a map's values, and to keep to the lists it began with.
      const isModern = Object.values(_events ?? {}).some(
        (list) => 'listening' in ((list as object[])[0] ?? {}),
      );
      const parts = isObject(name) ? Object.entries(name) : [[name]];
      for (const [names, ...value] of parts) {
        for (const each of names.split(/\s+/)) {
          if (isModern) one([each, ...rest], self._events === _events ? self : { _events });
          else one([each, ...value, ...rest]);
        }
      }
      return true;
    },
  },
);

/** Backbone copies its methods onto each of its classes, so `Backbone` itself stands for them all. */
export const backbone: Adapter = {
  recognises: events.recognises,
  trace(tracing) {
    const root = tracing.target as Record<string, { prototype?: object } | undefined>;
    const copies =
      root.Events && root.Model ? [root.Events, ...CLASSES.map((name) => root[name]?.prototype)] : [];
    for (const copy of copies) if (copy && !isPatched(copy, 'trigger')) events.trace(new Tracing(copy));
    events.trace(tracing);
  },
};
