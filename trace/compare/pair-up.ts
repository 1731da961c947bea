/** One thing as each trace has it. At least one side is there. */
export interface Pair<Item> {
  readonly a: Item | undefined;
  readonly b: Item | undefined;
}

/** Items with equal keys are the same thing. With `ifEither`, one of the two must also pass that test. */
export interface Likeness<Item> {
  readonly key: (item: Item) => unknown;
  readonly ifEither?: (item: Item) => boolean;
}

const always = (): boolean => true;

/** Tries each likeness on what the earlier ones left over. Items that are alike pair up in their order. */
export function pairUp<Item>(
  a: Iterable<Item>,
  b: Iterable<Item>,
  likenesses: readonly Likeness<Item>[],
): Pair<Item>[] {
  const [leftA, leftB] = [new Set(a), new Set(b)];
  const pairs: Pair<Item>[] = [];

  function pass({ key }: Likeness<Item>, takesA: (item: Item) => boolean, takesB: typeof takesA): void {
    const waiting = new Map<string, Item[]>();
    for (const item of [...leftB].filter(takesB).toReversed()) {
      const id = JSON.stringify(key(item));
      if (!waiting.has(id)) waiting.set(id, []);
      waiting.get(id)!.push(item);
    }
    for (const item of [...leftA].filter(takesA)) {
      const partner = waiting.get(JSON.stringify(key(item)))?.pop();
      if (partner === undefined) continue;
      pairs.push({ a: item, b: partner });
      leftA.delete(item);
      leftB.delete(partner);
    }
  }

  for (const likeness of likenesses) {
    if (leftA.size === 0 || leftB.size === 0) break;
    pass(likeness, likeness.ifEither ?? always, always);
    if (likeness.ifEither) pass(likeness, always, likeness.ifEither);
  }
  for (const item of leftA) pairs.push({ a: item, b: undefined });
  for (const item of leftB) pairs.push({ a: undefined, b: item });
  return pairs;
}
