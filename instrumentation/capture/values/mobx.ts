import { isMobxLoaded, stateOf } from './mobx-tracking.ts';
import { fields, ownerOf, type Read, type ValueReader } from './value-reader.ts';

/** Holds one value, or a computed one. */
interface Box {
  readonly isMobXComputedValue?: true;
  raw?(): unknown;
  /** MobX 5 has no `raw`. */
  readonly value?: unknown;
}

/** A decorated accessor has a function in place of its box, until it is first read. */
type Boxes = Map<string | symbol, Box | (() => Box)>;

const unbox = (box: Box): unknown => (box.raw ? box.raw() : box.value);
const isMap = (value: unknown): value is Boxes => value instanceof Map;

export const mobxBox: ValueReader = (prototype) =>
  ownerOf(prototype, 'isMobXObservableValue') && ((box) => fields('ObservableValue', { value: unbox(box) }));

/** Production builds rename MobX's own fields, so they are found by order and type. */
export const readObservable: Read = (object, className) => {
  const state = isMobxLoaded() && stateOf(object);
  if (!state) return undefined;
  const parts: unknown[] = Object.values(state);
  if (isMap(parts[1])) return fields(className, viewOf(state));
  const array = parts.find(Array.isArray);
  if (array) return { kind: 'items', $type: 'Array', size: array.length, values: array };

  // A map or a set is its own administration.
  const data = Object.values(object).find((part) => isMap(part) || part instanceof Set) as
    | Boxes
    | Set<unknown>;
  const { size } = data;
  if (isMap(data))
    return { kind: 'entries', $type: 'Map', className: 'ObservableMap', size, entries: unboxed(data) };
  return { kind: 'items', $type: 'Set', className: 'ObservableSet', size, values: data };
};

function* unboxed(boxes: Boxes): Iterable<[unknown, unknown]> {
  for (const [key, box] of boxes) yield [key, unbox(box as Box)];
}

/** Capture remembers the keys of a very large object, by its identity. */
const views = new WeakMap<object, object>();

/** The object with data properties in place of MobX's accessors. A copy would cost as much as it has keys. */
function viewOf(state: object): object {
  const [target, boxes] = Object.values(state) as [object, Boxes];
  const unread = () =>
    Object.values(state).filter(
      (part): part is Boxes => isMap(part) && typeof part.values().next().value === 'function',
    );
  const view =
    views.get(state) ??
    new Proxy(
      {},
      {
        ownKeys: () => [
          ...new Set([...Object.keys(target), ...[boxes, ...unread()].flatMap((map) => [...map.keys()])]),
        ],
        getOwnPropertyDescriptor(_, key) {
          const own = Object.getOwnPropertyDescriptor(target, key);
          if (own && !own.get) return { ...own, configurable: true };
          const found =
            boxes.get(key) ??
            unread()
              .find((map) => map.has(key))
              ?.get(key);
          const box = typeof found === 'function' ? found() : found;
          if (box?.isMobXComputedValue) return undefined;
          return { ...(box ? { value: unbox(box), enumerable: true } : own), configurable: true };
        },
      },
    );
  views.set(state, view);
  return view;
}
