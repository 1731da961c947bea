/** Hands out `Saved`, then `Saved (2)`, and so on. */
export class UniqueNames {
  readonly #claims = new Map<string, number>();

  claim(wanted: string): string {
    let name = wanted;
    let count = this.#claims.get(wanted) ?? 0;
    while (this.#claims.has(name)) name = `${wanted} (${++count})`;
    this.#claims.set(name, 1).set(wanted, count || 1);
    return name;
  }
}
