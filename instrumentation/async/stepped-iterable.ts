interface Steps {
  before(): void;
  after(): void;
}

type Members = Record<PropertyKey, unknown>;

/**
 * Stands in for an iterable, and tells `steps` of each call of its iterator. Results pass through untouched, and
 * members are read as often and in the order that the engine would. What is not iterable is left for it to refuse.
 */
export function steppedIterable(iterable: unknown, steps: Steps): unknown {
  if (iterable === undefined || iterable === null) return iterable;
  for (const key of [Symbol.asyncIterator, Symbol.iterator]) {
    const open = (iterable as Members)[key];
    if (open === undefined || open === null) continue;
    if (typeof open !== 'function') break;
    return { [key]: () => steppedIterator(Reflect.apply(open, iterable, []), steps) };
  }
  return iterable;
}

function steppedIterator(iterator: unknown, steps: Steps): unknown {
  if (Object(iterator) !== iterator) return iterator;
  const stepped = (method: unknown): unknown => {
    if (typeof method !== 'function') return method;
    return (...args: unknown[]): unknown => {
      steps.before();
      try {
        return Reflect.apply(method, iterator, args);
      } finally {
        steps.after();
      }
    };
  };
  const closing = (name: 'return' | 'throw'): unknown => {
    // The engine may await though the iterator has no such method.
    steps.before();
    steps.after();
    return stepped((iterator as Members)[name]);
  };
  return {
    next: stepped((iterator as Members).next),
    get return() {
      return closing('return');
    },
    get throw() {
      return closing('throw');
    },
  };
}
