import type { Adapter } from '../adapter.ts';
import { attempt } from '../attempt.ts';
import { tracedListMethod } from '../listed/list-methods.ts';
import { traceListed } from '../listed/listed-adapter.ts';
import { type FindEmitter, listedEmitterOf } from '../listed/listed-emitter.ts';
import { originalIn, readFields } from '../listed/listed-entry.ts';
import type { ListedLibrary } from '../listed/listed-library.ts';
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

const library: ListedLibrary<{ _events?: Lists }> = {
  label: (self) => `Backbone.${Object.entries(KINDS).find(([key]) => key in self)?.[1] ?? 'Events'}`,
  publish: ['trigger'],
  subscribe: ['on', 'bind', 'once'],
  unsubscribe: ['off', 'unbind'],
  wildcard: 'all',
  rereads: (_, { name }) => name === 'all',
  publishesItself: true,
  ...propertyLists('_events'),
  readRecord: (record) => readFields(record, 'callback', 'ctx'),
  unwrapOnce: originalIn('_callback'),
  // Each of several names in one `trigger` is a publish of its own.
  aroundPublish(self, call, publish) {
    const name = call.args[0];
    const namesSeveral = isObject(name) || (typeof name === 'string' && /\s/.test(name));
    if (!namesSeveral) return publish(call);
    const rest = call.args.slice(1);
    const { _events } = self;
    // Version 1.2 began to note who listens, to ignore a map's values, and to keep to the lists it began with.
    const isModern = Object.values(_events ?? {}).some(
      (list) => 'listening' in ((list as object[])[0] ?? {}),
    );
    const parts = isObject(name) ? Object.entries(name) : [[name]];
    for (const [names, ...value] of parts) {
      for (const each of names.split(/\s+/)) {
        const args = isModern ? [each, ...rest] : [each, ...value, ...rest];
        const usesOldLists = isModern && self._events !== _events;
        publish(usesOldLists ? { ...call, args, receiver: { _events }, blind: true } : { ...call, args });
      }
    }
    return self;
  },
};

/** `listenTo` subscribes to its first argument, which may be any object. */
const findListenedTo: FindEmitter = (_, [other]) =>
  attempt(() =>
    isObject(other) && isPatched(other, 'trigger') ? listedEmitterOf(other, library) : undefined,
  );

function traceEvents(tracing: Tracing): void {
  traceListed(tracing, library);
  tracing.patch(['listenTo', 'listenToOnce'], (original) =>
    tracedListMethod(original, 'subscribe', library, findListenedTo),
  );
}

/** Backbone copies its methods onto each of its classes, so `Backbone` itself stands for them all. */
export const backbone: Adapter = {
  recognises: (target) => hasMethods(target, 'trigger', 'on', 'off', 'listenTo', 'stopListening'),
  trace(tracing) {
    const root = tracing.target as Record<string, { prototype?: object } | undefined>;
    const copies =
      root.Events && root.Model ? [root.Events, ...CLASSES.map((name) => root[name]?.prototype)] : [];
    for (const copy of copies) if (copy && !isPatched(copy, 'trigger')) traceEvents(new Tracing(copy));
    traceEvents(tracing);
  },
};
