/** `work` is called once for each owner, such as a chunk, and its result goes when the owner does. */
export function remembered<Owner extends object, Value>(
  work: (owner: Owner) => Value,
): (owner: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (owner) => {
    if (!values.has(owner)) values.set(owner, work(owner));
    return values.get(owner)!;
  };
}
