/** Something that the tracer keeps for each of many objects, as in a `WeakMap`. */
export interface PrivateSlot<Value> {
  get(owner: object): Value | undefined;
  /** Once for each owner. */
  set(owner: object, value: Value): void;
}

/** As a base class, it makes a subclass add its fields to `owner`. */
const Itself = function (owner: object) {
  return owner;
} as unknown as new (owner: object) => object;

/**
 * Keeps the value in a private field of its owner, which no code of the app's can see. V8's young collections hold
 * a `WeakMap`'s values strongly, so state kept there would move every short-lived emitter, and all that it refers
 * to, into the old heap.
 */
export function privateSlot<Value>(): PrivateSlot<Value> {
  /** For owners that take no new field, as a window does not. */
  let refused: WeakMap<object, Value> | undefined;

  class Slot extends Itself {
    readonly #value: Value;

    constructor(owner: object, value: Value) {
      super(owner);
      this.#value = value;
    }

    static get(owner: object): Value | undefined {
      return #value in owner ? owner.#value : refused?.get(owner);
    }

    static set(owner: object, value: Value): void {
      try {
        void new Slot(owner, value);
      } catch {
        refused ??= new WeakMap();
        refused.set(owner, value);
      }
    }
  }
  return Slot;
}
