interface Entry<T> {
  readonly value: Promise<T>;
  weight: number;
  expires: number;
}

/** Shares each load among its callers, and forgets the least recently used once over `budget`. */
export class WeightedCache<T> {
  readonly #entries = new Map<string, Entry<T>>();
  readonly #budget: number;
  readonly #assess: (value: T) => { weight: number; keepMs?: number };
  #total = 0;

  constructor(budget: number, assess: (value: T) => { weight: number; keepMs?: number }) {
    this.#budget = budget;
    this.#assess = assess;
  }

  get(key: string, load: () => Promise<T>): Promise<T> {
    const known = this.#entries.get(key);
    if (known && known.expires > Date.now()) {
      this.#entries.delete(key);
      this.#entries.set(key, known);
      return known.value;
    }
    return this.set(key, load());
  }

  set(key: string, value: Promise<T>): Promise<T> {
    this.#forget(key);
    const entry: Entry<T> = { value, weight: 0, expires: Infinity };
    this.#entries.set(key, entry);
    entry.value.then(
      (value) => this.#admit(key, entry, value),
      () => this.#entries.get(key) === entry && this.#forget(key),
    );
    return entry.value;
  }

  #admit(key: string, entry: Entry<T>, value: T): void {
    if (this.#entries.get(key) !== entry) return;
    const { weight, keepMs = Infinity } = this.#assess(value);
    entry.weight = weight;
    entry.expires = Date.now() + keepMs;
    this.#total += weight;
    for (const [otherKey, other] of this.#entries) {
      if (this.#total <= this.#budget) break;
      // Loads under way weigh nothing yet, and one value over the budget is still worth keeping.
      if (otherKey !== key && other.weight > 0) this.#forget(otherKey);
    }
  }

  #forget(key: string): void {
    this.#total -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }
}
