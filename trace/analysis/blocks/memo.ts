/** `work` runs once for each owner, such as a block, and its result goes when the owner does. */
export function remembered<Owner extends object, Value>(
  work: (owner: Owner) => Value,
): (owner: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (owner) => {
    if (!values.has(owner)) values.set(owner, work(owner));
    return values.get(owner)!;
  };
}

let lastSerial = 0;

/** Names an object in a premise without keeping it alive. */
export const serialOf = remembered<object, number>(() => ++lastSerial);

/** All that a result rests on besides its owner. */
export type Premise = readonly (string | number | boolean | undefined)[];

/** As `remembered`, for work that is done again when its premise differs. */
export class Memo<Value> {
  readonly #entries = new WeakMap<object, { readonly premise: Premise; readonly value: Value }>();

  get(owner: object, premise: Premise, work: () => Value): Value {
    const known = this.#entries.get(owner);
    const holds =
      known?.premise.length === premise.length && known.premise.every((each, at) => each === premise[at]);
    if (holds) return known.value;
    const value = work();
    this.#entries.set(owner, { premise, value });
    return value;
  }
}
